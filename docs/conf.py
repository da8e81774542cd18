"""Sphinx's settings. ``make docs`` builds the manual into build/site, and needs no network."""

import sys
from pathlib import Path

import magcrust

sys.path.insert(0, str(Path(__file__).with_name("_site")))

project = "magcrust"
author = "The magcrust developers"
release = version = magcrust.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
    "generated_pages",
]
exclude_patterns = ["_site"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
default_role = "py:obj"
autodoc_typehints = "none"  # the docstrings say what an argument may be
autodoc_member_order = "bysource"
napoleon_custom_sections = [("Attributes", "params_style")]  # as a list, with no links
napoleon_use_param = False
napoleon_use_rtype = False
python_maximum_signature_line_length = 90
smartquotes = False  # or --flags in running text would get dashes

html_theme = "pydata_sphinx_theme"
html_title = f"magcrust {version}"
html_static_path = ["_site/static"]
html_css_files = ["site.css"]
html_show_copyright = False
html_show_sourcelink = False
html_theme_options = {
    "navbar_align": "left",
    "secondary_sidebar_items": ["page-toc"],
    "footer_start": [],
    "footer_end": [],
}
html_sidebars = {"index": [], "tutorial": [], "generated/gallery": []}
