"""Recognising substances and grades by name."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ifc2seis.words import pattern, plain
from ifc2seis_analysis.structure import Family

# Cylinder strength in MPa for each kgf/cm2 of an Indonesian K grade.
CUBE_GRADE_FACTOR = 0.083


@dataclass(frozen=True)
class Substance:
    """Without a `unit_weight` (kN/m3) the project's for the family applies. A `framed` layer is mostly void."""

    name: str
    family: Family
    unit_weight: float | None = None
    framed: bool = False
    metal: bool = False


CONCRETE = Substance("concrete", Family.CONCRETE)
STEEL = Substance("steel", Family.STEEL, 77.0, metal=True)
TIMBER = Substance("timber", Family.TIMBER)
MASONRY = Substance("masonry", Family.MASONRY)
TIMBER_FRAMING = Substance("timber framing", Family.TIMBER, 1.2, framed=True)
CLADDING = Substance("light cladding", Family.OTHER, 27.0, metal=True)

# The first match wins, so compounds (concrete block, Stahlbeton, mineral wool) stand before their parts.
_SUBSTANCES = [
    (
        Substance("air", Family.OTHER, 0.0),
        "'air', 'luft', luftschicht, udara, 'aire', 'spouw', 'void', 'cavity', 空气, воздух",
    ),
    (
        Substance("insulation", Family.OTHER, 0.5),
        "insulat, isol, dämm, aisla, wool, wolle, 'eps', 'xps', 'pir', polystyr, styro, 'foam', 保温, 隔热, "
        "断熱, изоляц, утепл",
    ),
    (
        Substance("metal studs", Family.OTHER, 0.6, framed=True),
        "metal stud, steel stud, furring, firring, ständerwand, trockenbau, drywall",
    ),
    (
        Substance("plasterboard", Family.OTHER, 9.0),
        "plasterboard, gypsum, gipsum, 'gips', gipskarton, gipsplaat, 'grc', kalsi, 'yeso', 'gesso', 石膏, гипс",
    ),
    (
        Substance("lightweight block", Family.MASONRY, 7.5),
        "bata ringan, beton ringan, hebel, 'aac', 'clc', aerated, porenbeton, gasbeton, cellenbeton, ytong, "
        "béton cellulaire, 加气, газобетон, пенобетон",
    ),
    (
        Substance("block", Family.MASONRY, 14.0),
        "'block', blocks, blockwork, 'cmu', concrete masonry, batako, bloque, bloco, parpaing, leichtbeton, 砌块, "
        "ブロック, блок",
    ),
    (
        Substance("mortar", Family.OTHER, 20.0),
        "mortar, plaster, 'render', screed, stucco, plester, acian, spesi, adukan, putz, estrich, mörtel, mortero, "
        "argamassa, reboco, enduit, chape, 'arena', 砂浆, 抹灰, 墙面, モルタル, штукатур, стяжк, fibres-ciment, "
        "fibre cement",
    ),
    (
        MASONRY,
        "masonry, brick, 'bata', batu bata, mauerwerk, ziegel, kalksand, kalkzand, 'ks', baksteen, metselwerk, "
        "ladrillo, "
        "albañil, mampost, tijolo, alvenaria, brique, maçonn, matton, muratura, laterizi, 砖, 砌体, れんが, "
        "кирпич, кладк",
    ),
    (
        CONCRETE,
        "concret, beton, betong, betoni, hormig, calcestruzzo, 'rc', 'rcc', 'stb', precast, pracetak, 混凝土, 砼, "
        "コンクリート, 콘크리트, бетон, 'жб'",
    ),
    (
        Substance("tile", Family.OTHER, 22.0),
        "'tile', tiles, ceramic, ceramiq, keramik, genteng, granit, marble, marmer, marmor, fliese, terrazzo, "
        "瓦, плитк",
    ),
    (
        Substance("stone", Family.MASONRY, 22.0),
        "stone, 'batu', 'stein', naturstein, pierre, piedra, pedra, pietra, 石, камен",
    ),
    (
        Substance("glass", Family.OTHER, 25.0),
        "glass, glaz, 'glas', 'kaca', vidrio, vidro, verre, vetro, 玻璃, ガラス, стекл",
    ),
    (
        CLADDING,
        "alumin, zinc, 'zink', 'seng', galvalum, spandek, copper, metal deck, roofing, cladding, bondek, 铝, "
        "アルミ, алюмин",
    ),
    (
        TIMBER_FRAMING,
        "'stud', studs, joist, rafter, batten, lumber, framing, bindingsverk, sparren, holzständer",
    ),
    (
        TIMBER,
        "timber, wood, kayu, bambu, bamboo, holz, 'hout', 'bois', madera, madeira, legno, glulam, 'clt', 'lvl', 'osb', "
        "'oak', 'pine', 'pin', chêne, spruce, 'fir', 'jati', meranti, parquet, parkett, 木, древес, дерев",
    ),
    (
        STEEL,
        "steel, 'baja', 'besi', stahl, staal, 'stål', acier, acero, 'aço', acciaio, 'iron', metal, 钢, 鋼, 鉄骨, 강재, "
        "сталь, металл",
    ),
    (
        Substance("membrane", Family.OTHER, 12.0),
        "bitum, asphalt, aspal, membran, proofing, vapour, vapor, 'paint', 'pvc', plastic, rubber, neopren, "
        "carpet, vinyl, "
        "'epdm', 'felt', 沥青, 防水",
    ),
    (
        Substance("fill", Family.OTHER, 18.0),
        "'sand', 'pasir', gravel, kerikil, 'kies', 'soil', 'earth', 'tanah'",
    ),
]
_PATTERNS = [(substance, pattern(words)) for substance, words in _SUBSTANCES]
_STEEL_GRADES = {
    **{"bj34": 210, "bj37": 240, "bj41": 250, "bj50": 290, "bj55": 410, "st37": 235, "st52": 355},
    **{
        "a36": 250,
        "a53": 240,
        "a500": 317,
        "a572": 345,
        "a992": 345,
        "ss400": 245,
        "sm490": 325,
        "sn400": 235,
    },
}
_NUMBER = r"(\d+(?:[.,]\d+)?)"


@lru_cache(maxsize=4096)
def named_substance(name: str) -> Substance | None:
    return next((substance for substance, words in _PATTERNS if words.search(plain(name))), None)


@lru_cache(maxsize=4096)
def substance_of(name: str) -> Substance | None:
    """By its name, else by its grade."""
    text = plain(name)
    if substance := named_substance(name):
        return substance
    if strength_of(name, Family.STEEL, alone=True):
        return STEEL
    # C24 is a timber class and C25 a concrete one.
    if re.search(r"\b(?:c(?:14|16|18|22|24|27)|gl\s?\d\d[hc]?)\b(?!/)", text):
        return TIMBER
    return CONCRETE if strength_of(name, Family.CONCRETE, alone=True) else None


@lru_cache(maxsize=4096)
def strength_of(name: str, family: Family, alone: bool = False) -> float | None:
    """In MPa: a concrete's cylinder strength or a steel's yield. `alone` asks for a grade that names its family."""
    text = plain(name)
    found: list[float] = []

    def take(expression: str, factor: float = 1.0) -> None:
        numbers = re.findall(rf"(?<![a-z0-9]){expression}", text)
        found.extend(float(number.replace(",", ".")) * factor for number in numbers)

    if family == Family.STEEL:
        codes = re.findall(r"(?<![a-z0-9])([a-z]{1,2})[\s\-]?(\d{2,3})(?!\d)", text)
        found += [_STEEL_GRADES[a + b] for a, b in codes if a + b in _STEEL_GRADES]
        take(r"[sq]\s?(235|275|345|355|390|420|460)(?!\d)")
        take(rf"fy\s*[=:]?\s*{_NUMBER}")
        if not alone:
            take(rf"{_NUMBER}\s*mpa")
            take(r"(?:43|50|55)-(\d{3})")
        return next((float(value) for value in found if 180 <= value <= 800), None)
    if family != Family.CONCRETE:
        return None
    take(r"c\s?(\d{2})/\d{2,3}(?!\d)")
    take(r"k[\s\-.]?(\d{2}[05])(?!\d|\s*[x×/]\s*\d)", CUBE_GRADE_FACTOR)
    cylinder = rf"f['’`]?c['’`k]?\s*[=:\-]?\s*{_NUMBER}"
    take(cylinder)
    take(cylinder + r"(?<=\d{3})", 0.0980665)
    if not alone:
        take(rf"{_NUMBER}\s*mpa")
        take(r"(\d{4,5})\s*psi", 0.00689476)
    # A lone C number is a cube strength where it is used.
    take(r"c([2-8][05])(?!\d|\s*[x×/]\s*\d)", 0.8)
    return next((value for value in found if 8 <= value <= 120), None)


def cube_conversion(name: str) -> str:
    """How a cube grade in a name becomes a cylinder strength; empty if the name has none."""
    if re.search(r"(?<![a-z0-9])k[\s\-.]?\d{3}", plain(name)):
        return f"f'c = {CUBE_GRADE_FACTOR} K"
    return "f'c = 0.8 C" if re.search(r"(?<![a-z0-9])c[2-8][05](?![\d/])", plain(name)) else ""
