from derivation.scl.models.products import CertifiedValues, ProcessChange, Product
from derivation.scl.models.qualifications import (
    Certification,
    Choice,
    LabReport,
    Qualification,
    SpecimenSet,
    Waiver,
    Withdrawal,
)

__all__ = [
    "Certification",
    "CertifiedValues",
    "Choice",
    "LabReport",
    "ProcessChange",
    "Product",
    "Qualification",
    "SpecimenSet",
    "Waiver",
    "Withdrawal",
]
