from derivation.scl.models.products import CertifiedValues, ProcessChange, Product

__all__ = ["CertifiedValues", "ProcessChange", "Product"]
