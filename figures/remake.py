"""Makes the README's pictures again, from examples/office.yaml. Needs poppler's pdftoppm and pdftotext."""

import subprocess
import tempfile
from pathlib import Path

import calcreport

FIGURES = Path(__file__).resolve().parent
PAGES = {"summary": "Governing load", "connection": "Connection L3/D2"}  # the first sheet with these words


def main() -> None:
    result = calcreport.check(calcreport.load(FIGURES.parent / "examples" / "office.yaml"))
    with tempfile.TemporaryDirectory() as folder:
        calcreport.build(result, folder, formats=["pdf"])
        pdf = Path(folder, "office.pdf")
        text = subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, encoding="utf-8", check=True)
        sheets = text.stdout.split("\f")
        for name, words in PAGES.items():
            page = str(next(n for n, sheet in enumerate(sheets, 1) if words in sheet and "Contents" not in sheet))
            picture = ["pdftoppm", "-png", "-r", "90", "-f", page, "-l", page, "-singlefile", pdf, FIGURES / name]
            subprocess.run(picture, check=True)


if __name__ == "__main__":
    main()
