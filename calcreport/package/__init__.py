"""The archive: embedding, signing, verifying, extracting and comparing. It knows no formula."""

import logging
import warnings

# pyHanko logs a traceback for each fault that it finds, and those are reported here in plain words.
# fontTools remarks on each font table that it leaves out of a signature's box.
for _library in ("pyhanko", "pyhanko_certvalidator", "fontTools.subset"):
    logging.getLogger(_library).addHandler(logging.NullHandler())
# pyHanko imports an algorithm that is on its way out, which a user can do nothing about.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")
