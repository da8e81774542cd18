"""The outer crust of a magnetar: its layers, its electron captures and their heat.

The public interface is what ``__all__`` lists here, in `magcrust.analytic` and in
`magcrust.constants`. Every other module is private. The names stand in ``__init__.pyi``, and load
on first use, so importing the package costs next to nothing.

>>> import magcrust
>>> crust = magcrust.outer_crust(field="1e16 G")
>>> print(*magcrust.heat_sources(crust)[0]["parent", "product", "kind"])
56Fe 56Cr double
"""

import lazy_loader as _lazy_loader

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
__all__ = [name for name in __all__ if name not in ("__version__", "analytic", "constants")]
