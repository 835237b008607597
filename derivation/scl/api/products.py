from datetime import date, datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema
from ninja.pagination import paginate
from pydantic import StrictBool

from derivation.scl.actions import products
from derivation.scl.actions.values import TESTED_DAILY, open_from_certificate
from derivation.scl.forms.certificate import CertificateForm
from derivation.scl.forms.products import ProcessChangeForm, ProductForm
from derivation.scl.models import CertifiedValues, ProcessChange, Product
from derivation.scl.permissions import PREPARE
from derivation.scl.standing import products_with_standing
from ingrade.accounts.api import ApiRequest
from ingrade.api.forms import in_psi, renamed, typed, valid
from ingrade.api.inputs import Day, Id, Input, Number
from ingrade.api.lists import where
from ingrade.standards.d5456 import DesignValue, ProductType, Property
from ingrade.standards.d5456.names import STRUCTURAL_SHEAR_FACTOR
from ingrade.ui.forms import offer

router = Router(tags=["SCL products"])

ONE = "/scl/products/{int:id}"
_Origin = Literal["qualification", "certificate", "evaluation"]


class ProductIn(Input):
    plant_id: Id
    name: str
    kind: ProductType
    new_since: Day | None = Field(None, description="Left out for an established product")


class SclValueIn(Input):
    """Sizes are depths, or in tension lengths."""

    value: Number = Field(description="psi, at `size`")
    size: Number | None = None
    m: Number | None = None
    cov_basis: Number | None = Field(None, description="A fraction")
    unit_size: Number | None = Field(None, description="Of the qualification's specimens")
    ratio: Number | None = Field(None, description="Qualification mean / QC mean; by default 1")
    qc_size: Number | None = Field(None, description="Only if the ratio covers a change of size")
    several_sizes: StrictBool = Field(False, description="m is from several sizes")
    largest_size: Number | None = None
    largest_span: Number | None = None
    largest_thickness: Number | None = None
    largest_area: Number | None = Field(None, description="In tension, in.²")
    structural: StrictBool = Field(False, description="L-Y shear is from the structural-size test")


class SclCertificateIn(Input):
    reference: str
    effective_on: Day
    values: dict[Property, SclValueIn] = Field(description="At least `fb`, `e` and `ft`")
    last_evaluated_on: Day | None = None
    reason: str = Field("", description="Needed to replace the values in force")
    requalified: StrictBool = Field(False, description="It holds for the process as changed")


class ProcessChangeIn(Input):
    changed_on: Day
    description: str
    lowers_properties: StrictBool = Field(description="True calls for a new qualification")


class SclValueOut(Schema):
    value: float
    size: float | None
    m: float | None
    cov_basis: float | None
    unit_size: float | None
    ratio: float
    qc_size: float | None
    several_sizes: bool
    largest_size: float | None
    largest_span: float | None
    largest_thickness: float | None
    largest_area: float | None
    structural: bool

    @staticmethod
    def resolve_several_sizes(value: DesignValue) -> bool:
        return not value.single_size

    @staticmethod
    def resolve_structural(value: DesignValue) -> bool:
        return value.property == Property.SHEAR_LY and value.factor == STRUCTURAL_SHEAR_FACTOR


class CertifiedValuesOut(Schema):
    version: int
    origin: _Origin
    effective_at: datetime
    last_evaluated_on: date | None
    reference: str
    reason: str
    by: str = Field(alias="by.username")
    values: dict[Property, SclValueOut]


class ProductOut(Schema):
    id: int
    plant_id: int
    name: str
    kind: ProductType
    new_since: date | None
    line: str | None = Field(None, alias="line.code")
    must_requalify: bool
    open_qualification_id: int | None = Field(alias="under_way")
    in_force: CertifiedValuesOut | None = Field(alias="values_at")


class ProcessChangeOut(Schema):
    id: int
    changed_on: date
    description: str
    lowers_properties: bool
    by: str = Field(alias="by.username")
    at: datetime


def visible_product(request: ApiRequest, id: int) -> Product:
    product: Product = get_object_or_404(products_with_standing(request.auth.person()), pk=id)
    return product


@router.get("/scl/products", response=list[ProductOut])
@paginate
def list_products(
    request: ApiRequest, plant_id: Id | None = None, kind: ProductType | None = None
) -> QuerySet[Product]:
    found = products_with_standing(request.auth.person()).select_related("line")
    return where(found.order_by("name", "pk"), plant=plant_id, kind=kind)


@router.post("/scl/products", response={201: ProductOut})
def add_product(request: ApiRequest, given: ProductIn) -> Product:
    request.auth.require_role(PREPARE)
    form = ProductForm(typed(given))
    offer(form, "plant", PREPARE.plants(request.auth.person()))
    made = products.create_product(request.auth, **valid(form).cleaned_data)
    return visible_product(request, made.pk)


@router.get(ONE, response=ProductOut)
def get_product(request: ApiRequest, id: int) -> Product:
    return visible_product(request, id)


@router.get(f"{ONE}/values", response=list[CertifiedValuesOut])
@paginate
def list_certified_values(
    request: ApiRequest, id: int, origin: _Origin | None = None
) -> QuerySet[CertifiedValues]:
    """Every version, oldest first."""
    return where(visible_product(request, id).versions.select_related("by"), origin=origin)


def _typed(name: Property, given: SclValueIn) -> dict[str, Any]:
    ratio = 1 if given.ratio is None and name in TESTED_DAILY else given.ratio
    percent = given.cov_basis and 100 * given.cov_basis
    data = typed(given, value=in_psi(given.value), ratio=ratio, cov_basis=percent)
    return {f"{name}-{key}": value for key, value in data.items()}


@router.post(f"{ONE}/values", response={201: CertifiedValuesOut})
def enter_certificate(request: ApiRequest, id: int, given: SclCertificateIn) -> CertifiedValues:
    """For the agency: put the values of a product that was qualified elsewhere in force."""
    product, data = visible_product(request, id), typed(given, "values")
    for name, value in given.values.items():
        data |= _typed(name, value)
    places = {
        f"{p}-{key}": f"values.{p}.{key}" for p in Property for key in SclValueIn.model_fields
    }
    with renamed(places):
        form = valid(CertificateForm(data, product, si=False))
        stated = {name: form.cleaned_data[name] for name in form.general}
        return open_from_certificate(request.auth, product, form.values(), **stated)


@router.get(f"{ONE}/process-changes", response=list[ProcessChangeOut])
@paginate
def list_process_changes(
    request: ApiRequest, id: int, lowers_properties: bool | None = None
) -> QuerySet[ProcessChange]:
    found = visible_product(request, id).process_changes.select_related("by")
    return where(found, lowers_properties=lowers_properties)


@router.post(f"{ONE}/process-changes", response={201: ProcessChangeOut})
def record_process_change(request: ApiRequest, id: int, given: ProcessChangeIn) -> ProcessChange:
    product = visible_product(request, id)
    data = typed(given, lowers_properties="yes" if given.lowers_properties else "no")
    values = valid(ProcessChangeForm(data)).cleaned_data
    return products.report_process_change(request.auth, product, **values)
