#!/usr/bin/env python3
"""Rebuilds assets/fonts from Inter, with digits of one width so that clocks do not jitter.

egui cannot switch on a font's `tnum` feature, so the digits are pointed at those glyphs.
Usage: make_fonts.py FOLDER_WITH_INTER_OTF_FILES   (needs `pip install fonttools`)
"""

import sys
from pathlib import Path

from fontTools.ttLib import TTFont

OUT = Path(__file__).resolve().parent.parent / "assets" / "fonts"


def tabular_glyphs(font: TTFont) -> dict[str, str]:
    table = font["GSUB"].table
    glyphs: dict[str, str] = {}
    for record in table.FeatureList.FeatureRecord:
        if record.FeatureTag == "tnum":
            for index in record.Feature.LookupListIndex:
                for subtable in table.LookupList.Lookup[index].SubTable:
                    glyphs.update(getattr(subtable, "ExtSubTable", subtable).mapping)
    return glyphs


def convert(source: Path) -> None:
    font = TTFont(source)
    tabular = tabular_glyphs(font)
    for table in font["cmap"].tables:
        for digit in map(ord, "0123456789"):
            if digit in table.cmap:
                table.cmap[digit] = tabular.get(table.cmap[digit], table.cmap[digit])
    font.save(OUT / source.name)


if __name__ == "__main__":
    for name in ("Inter-Regular.otf", "Inter-SemiBold.otf"):
        convert(Path(sys.argv[1]) / name)
