"""Makes the fonts named Modern-*, Serif-* and Sans-*, from Latin Modern, XITS and Fira.

    pip install fonttools
    python3 build.py FOLDER [NAME...]    # FOLDER holds the sources, at any depth
"""

import sys
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from fontTools import subset
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

HERE = Path(__file__).parent

# How far a quadratic curve may stray from the cubic that it replaces, in thousandths of an em.
CURVE_TOLERANCE = 1.0
# Between a letter and an accent that we put above it.
ACCENT_GAP = 45
# No formula is taller than five ems, and the last size of a delimiter can be stretched.
LARGEST_DELIMITER = 3400

# These fonts drop their subscripts further than TeX does, which spreads the lines of a legend.
# We use TeX's own parameters, newtx's for Times, and those scaled to Fira's taller letters.
MODERN_CONSTANTS = {"SubscriptShiftDown": 150, "SubscriptBaselineDropMin": 50}
SERIF_CONSTANTS = {
    "SubscriptShiftDown": 150,
    "SuperscriptShiftUp": 363,
    "SubSuperscriptGapMin": 200,
    "FractionNumeratorShiftUp": 394,
    "FractionDenominatorShiftDown": 345,
    "FractionRuleThickness": 56,
    "StackTopShiftUp": 444,
    "StackBottomShiftDown": 345,
}
SANS_CONSTANTS = {
    "SubscriptShiftDown": 170,
    "SubscriptBaselineDropMin": 50,
    "FractionDenominatorShiftDown": 380,
    "StackBottomShiftDown": 380,
}
# Room added to the left and right of glyphs that would touch their neighbours in a formula.
SANS_BEARINGS = {"𝚥": (110, 30), "𝑗": (30, 0)}
SERIF_BEARINGS = SANS_BEARINGS | {"/": (70, 70)}
CONSTANTS = {"Modern": MODERN_CONSTANTS, "Serif": SERIF_CONSTANTS, "Sans": SANS_CONSTANTS}
BEARINGS = {"Modern": {}, "Serif": SERIF_BEARINGS, "Sans": SANS_BEARINGS}


def span(first: int, last: int) -> set[int]:
    return set(range(first, last + 1))


def characters_of(*names: str) -> set[int]:
    """The public characters of bundled fonts."""
    codes = {code for name in names for code in TTFont(HERE / name).getBestCmap()}
    return codes - span(0xE000, 0xF8FF)


WORDS = characters_of("Text-Roman.ttf") | span(0xA0, 0xFF)
EMPHASIS = span(0x20, 0x7E) | span(0xA0, 0xFF) | span(0x391, 0x3A9) | span(0x2013, 0x201D)
SYMBOLS = (
    characters_of("KaTeX_Main-Regular.ttf", "KaTeX_AMS-Regular.ttf", "KaTeX_Size1-Regular.ttf")
    | span(0x300, 0x30C)  # accents
    | span(0x391, 0x3F5)  # upright Greek
    | span(0x2102, 0x2134)  # letters that Unicode keeps apart from their alphabets
    | span(0x2200, 0x228B)  # negated relations, among others
)
ALPHABETS = (
    span(0x1D400, 0x1D4B5)  # bold, italic, bold italic, calligraphic capitals
    | span(0x1D538, 0x1D56B)  # blackboard
    | span(0x1D5A0, 0x1D5D3)  # sans
    | span(0x1D6A4, 0x1D755)  # dotless letters; bold, italic and bold italic Greek
    | span(0x1D7CE, 0x1D7EB)  # bold, blackboard and sans digits
)
PRIME = {0x2032}
CALLIGRAPHIC = span(0x1D49C, 0x1D4B5) | set(map(ord, "ℬℰℱℋℐℒℳℛ"))


def prefer(font: TTFont, feature: str, codes: Iterable[int]) -> None:
    """Makes a feature's alternative glyphs the ordinary ones for these characters."""
    table = font["GSUB"].table
    others: dict[str, str] = {}
    for record in table.FeatureList.FeatureRecord:
        for index in record.Feature.LookupListIndex if record.FeatureTag == feature else []:
            for part in table.LookupList.Lookup[index].SubTable:
                others |= getattr(part, "mapping", {})
                others |= {old: new[0] for old, new in getattr(part, "alternates", {}).items()}
    for cmap in font["cmap"].tables:
        for code in set(codes) & cmap.cmap.keys():
            cmap.cmap[code] = others.get(cmap.cmap[code], cmap.cmap[code])


def tune_mathematics(font: TTFont, constants: dict[str, int]) -> None:
    """Sets the constants, and drops the parts of the table that we do not read."""
    table = font["MATH"].table
    for name, value in constants.items():
        getattr(table.MathConstants, name).Value = value
    table.MathGlyphInfo.MathKernInfo = None
    sizes = table.MathVariants
    for glyph in sizes.VertGlyphConstruction + sizes.HorizGlyphConstruction:
        glyph.GlyphAssembly = None
        glyph.MathGlyphVariantRecord = [
            size
            for size in glyph.MathGlyphVariantRecord
            if size.AdvanceMeasurement <= LARGEST_DELIMITER
        ]


def cut_down(font: TTFont, codes: set[int], features: list[str]) -> None:
    options = subset.Options(layout_features=features, hinting=False)
    options.drop_tables += ["FFTM"] if "ssty" in features else ["FFTM", "GSUB"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=codes)
    subsetter.subset(font)


def to_truetype(font: TTFont) -> None:
    """PDF and EPS then embed every bundled font in one way."""
    shapes, glyphs = font.getGlyphSet(), {}
    for name in font.getGlyphOrder():
        pen = TTGlyphPen(None)
        shapes[name].draw(Cu2QuPen(pen, CURVE_TOLERANCE, reverse_direction=True))
        glyphs[name] = pen.glyph()
    del font["CFF "]
    font.sfntVersion = "\0\1\0\0"
    builder = FontBuilder(font=font)
    builder.isTTF = True
    builder.setupGlyf(glyphs)
    builder.setupMaxp()
    for name, glyph in glyphs.items():
        font["hmtx"][name] = (font["hmtx"][name][0], getattr(glyph, "xMin", 0))


def widen(font: TTFont, bearings: dict[str, tuple[int, int]]) -> None:
    attachments = font["MATH"].table.MathGlyphInfo.MathTopAccentAttachment
    accents = dict(
        zip(attachments.TopAccentCoverage.glyphs, attachments.TopAccentAttachment, strict=True)
    )
    for character, (left, right) in bearings.items():
        name = font.getBestCmap()[ord(character)]
        font["glyf"][name].coordinates.translate((left, 0))
        advance, bearing = font["hmtx"][name]
        font["hmtx"][name] = (advance + left + right, bearing + left)
        if name in accents:
            accents[name].Value += left


def add_accented_letters(font: TTFont) -> None:
    """Builds the letters that XITS lacks, Vietnamese above all, from those that it has."""
    cmap, glyphs = font.getBestCmap(), font["glyf"]
    for code in sorted(WORDS - cmap.keys()):
        parts = [int(part, 16) for part in unicodedata.decomposition(chr(code)).split()
                 if not part.startswith("<")]  # fmt: skip
        if len(parts) != 2 or not unicodedata.combining(chr(parts[1])):
            continue
        if not all(part in cmap for part in parts):
            continue
        is_above = unicodedata.combining(chr(parts[1])) == 230
        base = cmap[0x131 if is_above and parts[0] == ord("i") else parts[0]]
        letter, mark = glyphs[base], glyphs[cmap[parts[1]]]
        shift = (letter.xMin + letter.xMax - mark.xMin - mark.xMax) // 2
        rise = letter.yMax + ACCENT_GAP - mark.yMin if is_above else min(letter.yMin + 10, 0)
        pen = TTGlyphPen(glyphs)
        pen.addComponent(base, (1, 0, 0, 1, 0, 0))
        pen.addComponent(cmap[parts[1]], (1, 0, 0, 1, shift, rise))
        name = f"uni{code:04X}"
        glyphs[name] = pen.glyph()
        glyphs[name].recalcBounds(glyphs)
        font["hmtx"][name] = (font["hmtx"][base][0], glyphs[name].xMin)
        for table in font["cmap"].tables:
            table.cmap[code] = name
    font.setGlyphOrder(glyphs.glyphOrder)


def save(font: TTFont, name: str, notice: str) -> None:
    """Under a name of our own, as the licence asks of a changed font."""
    is_gust = name.startswith("Modern")
    names = {
        "copyright": notice,
        "familyName": f"Rdfig {name.replace('-', ' ')}",
        "styleName": "Regular",
        "psName": f"Rdfig-{name}",
        "licenseDescription": "GUST Font License" if is_gust else "SIL Open Font License, Version 1.1",
    }
    FontBuilder(font=font).setupNameTable(names, mac=False)
    font["post"].formatType = 3.0
    font.save(HERE / f"{name}.ttf")


def main(folder: Path, wanted: list[str]) -> None:
    def load(name: str) -> TTFont:
        return TTFont(next(folder.rglob(f"{name}.otf")), recalcTimestamp=False)

    for name, source, codes in [
        ("Modern-Math", "latinmodern-math", SYMBOLS | ALPHABETS - CALLIGRAPHIC),
        ("Serif-Roman", "XITS-Regular", WORDS | span(0x300, 0x331)),
        ("Serif-Italic", "XITS-Italic", EMPHASIS),
        ("Serif-Bold", "XITS-Bold", EMPHASIS),
        ("Serif-Math", "XITSMath-Regular", SYMBOLS | ALPHABETS),
        ("Sans-Roman", "FiraSans-Regular", WORDS),
        ("Sans-Italic", "FiraSans-Italic", EMPHASIS),
        ("Sans-Bold", "FiraSans-Bold", EMPHASIS),
        ("Sans-Math", "FiraMath-Regular", SYMBOLS | ALPHABETS),
    ]:
        if wanted and name not in wanted:
            continue
        font, family = load(source), name.split("-")[0]
        # The copyright field of XITS Math holds something else.
        notice = (load("XITS-Regular") if family == "Serif" else font)["name"].getDebugName(0)
        features = ["kern"] if name.endswith("Roman") else []
        if "MATH" in font:
            # TeX's prime is large and low, since it is always a superscript.
            prefer(font, "ssty", PRIME)
            if family == "Serif":
                prefer(font, "ss01", CALLIGRAPHIC)
            if family == "Modern":
                # Its strokes are too thin to be scaled down, so scripts keep their own glyphs.
                features = ["ssty"]
            tune_mathematics(font, CONSTANTS[family])
        cut_down(font, codes, features)
        to_truetype(font)
        if "MATH" in font:
            widen(font, BEARINGS[family])
        if name == "Serif-Roman":
            add_accented_letters(font)
        save(font, name, notice)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
