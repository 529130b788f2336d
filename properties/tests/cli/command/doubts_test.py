"""Exit 0 means the right result: each doubt is refused and has a way out, and what is clear is read rightly."""
import json
import math
import re
import unittest

from command import CORPUS, Command, area, box, dxf


def rectangle(x0, y0, x1, y1, more=""):
    return f"0 LWPOLYLINE 70 1 {more} 10 {x0} 20 {y0} 10 {x1} 20 {y0} 10 {x1} 20 {y1} 10 {x0} 20 {y1}"


def lines(*points, more=""):
    return " ".join(f"0 LINE {more} 10 {x} 20 {y} 11 {u} 21 {v}" for (x, y), (u, v) in zip(points, points[1:]))


def layers(**groups):
    return "0 SECTION 2 TABLES " + " ".join(f"0 LAYER 2 {name} {more}" for name, more in groups.items()) + " 0 ENDSEC"


def block(*entities, flags=0):
    return f"0 SECTION 2 BLOCKS 0 BLOCK 2 B 70 {flags} {' '.join(entities)} 0 ENDBLK 0 ENDSEC"


def units(code):
    return f"0 SECTION 2 HEADER 9 $INSUNITS 70 {code} 0 ENDSEC"


def polygon(*rings, crs=None):
    return json.dumps({"type": "Polygon", "coordinates": rings} | ({"crs": crs} if crs else {}))


PLATE, WINDOW = rectangle(0, 0, 40, 30, "8 CUT"), rectangle(15, 10, 25, 20, "8 HOLES")
OUTLINE = lines((0, 0), (20, 0), (40, 0), (40, 30), (20, 30), (0, 30), (0, 0), more="8 CUT")
LOOSE_WINDOW = lines((15, 10), (20, 10), (25, 10), (25, 20), (20, 20), (15, 20), (15, 10), more="8 CUT")
UNIT, TEN = [[1, 1], [2, 1], [2, 2], [1, 2], [1, 1]], [[0, 0], [10, 0], [10, 10], [0, 10], [0, 0]]


class Doubts(Command):
    def covers(self, line, stdin, expected):
        self.call(line + " -o out.wkt", stdin)
        self.assertAlmostEqual(area(self.read("out.wkt")), expected, delta=1e-4 * expected, msg=f"{line}\n{stdin}")

    def doubts(self, kind, line, stdin, cause, accepted, settled=None):
        """`accepted` is the area once the doubt is. `settled` maps other options to their areas."""
        self.save("out.wkt", "old")
        self.assertRegex(self.call(line + " -o out.wkt", stdin, status=2).stderr,
                         rf"perturb: (?!warning).*{re.escape(cause)}.*; --accept {kind} .*\n\Z")
        self.assertEqual(self.read("out.wkt"), "old")
        for options, expected in ({f"--accept {kind}": accepted} | (settled or {})).items():
            self.covers(f"{line} {options}", stdin, expected)


class RightGeometryTest(Doubts):
    def test_flattening_does_not_depend_on_other_rings(self):
        for verb in "union", "triangulate", "offset --by=0":
            self.covers(verb + " -", dxf("0 CIRCLE 10 0 20 0 40 1", "0 CIRCLE 10 80000 20 30000 40 1"), 2 * math.pi)

    def test_what_slopes_means_its_plan(self):
        sloping = "0 LINE 10 0 20 0 30 0 11 4 21 0 31 0.00001 0 LINE 10 4 20 0 30 7 11 0 21 3 " + lines((0, 3), (0, 0))
        survey = "0 POLYLINE 70 9 0 VERTEX 10 0 20 0 30 1 0 VERTEX 10 4 20 0 30 5 0 VERTEX 10 0 20 3 30 2 0 SEQEND"
        for entities in sloping, survey, rectangle(0, 0, 2, 3, "210 1e-6 230 1"):
            self.covers("union -", dxf(entities), 6)

    def test_hidden_layers_are_read_only_by_name(self):
        for state in "70 1", "62 -7":
            drawing = dxf(PLATE, WINDOW, before=layers(HOLES=state))
            for options, expected in ("", 1200), ("--layer cut --layer holes", 1100), ("--layer *", 1100):
                self.covers("union - " + options, drawing, expected)
        self.covers("union -", dxf(WINDOW, PLATE.replace("CUT", "DEFPOINTS")), 100)

    def test_a_frozen_insert_hides_more_than_one_that_is_off(self):
        parts = block(WINDOW, rectangle(1, 1, 2, 2))
        for state, expected in ("70 1", 1200), ("62 -7", 1100), ("62 7", 1099):
            self.covers("union -", dxf(PLATE, "0 INSERT 8 OLD 2 B", before=layers(OLD=state) + " " + parts), expected)

    def test_hatch_styles(self):
        loops = " ".join(f"92 2 93 4 10 -{s} 20 -{s} 10 {s} 20 -{s} 10 {s} 20 {s} 10 -{s} 20 {s}" for s in (2, 4, 1, 3))
        for style, expected in enumerate((40, 28, 64)):
            self.covers("union -", dxf(f"0 HATCH {loops} 75 {style}"), expected)

    def test_knots_give_the_degree(self):
        spline = "0 SPLINE " + "40 0 " * 4 + "40 1 " * 4 + "10 0 20 0 10 0 20 10 10 20 20 10 10 20 20 0"
        self.covers("union -", dxf(spline, lines((20, 0), (0, 0))), 120)

    def test_centre_lines_and_bend_lines_are_no_outlines(self):
        for marks in (lines((20, -3), (20, 33)) + " " + lines((-3, 15), (43, 15)) + " " + lines((5, 0), (5, 30)),
                      lines((20, 0), (20, 10)) + " " + lines((20, 20), (20, 30)), lines((3, 3), (3, 27))):
            self.covers("union -", dxf(PLATE, WINDOW, marks), 1100)

    def test_every_format_of_a_mesh_keeps_the_heights(self):
        for extension in "wkt", "geojson", "dxf":
            self.call(f"delaunay - -o mesh.{extension}", "x,y,z\n0,0,5.25\n4,0,6.5\n0,4,7.75\n")
            self.call(f"triangulate mesh.{extension} -o mesh.obj")
            self.assertEqual(sorted(self.read("mesh.obj").splitlines())[-3:], ["v 0 0 5.25", "v 0 4 7.75", "v 4 0 6.5"])

    def test_geojson_holds_a_surface_beside_a_flat_shape(self):
        both = "POLYGON Z ((0 0 1, 1 0 2, 0 1 3, 0 0 1)) POLYGON ((5 0, 6 0, 5 1, 5 0))"
        self.call("triangulate - -o m.geojson", both)
        self.assertEqual([{len(p) for p in f["geometry"]["coordinates"][0]} for f in json.loads(self.read("m.geojson"))["features"]], [{3}, {2}])
        self.refused("triangulate - -o m.obj", "is missing", both)
        self.refused("delaunay - -o m.geojson", "is missing", "x,y,z\n0,0,1\n1,0,\n0,1,1\n")

    def test_a_stated_height_of_zero_is_not_missing(self):
        self.save("deep.xyz", "1 1 -3\n")
        self.call("triangulate - --points deep.xyz -o m.obj", "POLYGON Z ((0 0 0, 4 0 0, 0 4 0, 0 0 0))")
        self.assertIn("v 0 4 0\nv 1 1 -3\n", self.read("m.obj"))

    def test_a_thin_frame_of_ours_reads_back(self):
        for extension in "dxf", "wkt", "geojson":
            self.call(f"stroke a.wkt --width 0.00005 --join miter -o frame.{extension}")
            self.covers(f"union frame.{extension}", "", 8 * 0.00005)
            self.call(f"intersection a.wkt -o none.{extension}")
            self.covers(f"union none.{extension}", "", 0)

    def test_a_tolerance_that_cannot_be_met_is_refused(self):
        for entity in "0 CIRCLE 10 0 20 0 40 1", "0 ELLIPSE 10 0 20 0 11 2 21 0 40 0.5":
            for line in "union - --tolerance 1e-300", "union - --tolerance 1e-14", "triangulate - --tolerance 1e-14":
                self.refused(line + " -o out.wkt", "pass a larger --tolerance", dxf(entity), timeout=20)


class DrawingDoubtsTest(Doubts):
    def test_open(self):
        overshooting = " ".join(lines(*side) for side in [((-2, 0), (42, 0)), ((40, -2), (40, 32)), ((42, 30), (-2, 30)), ((0, 32), (0, -2))])
        for outline in overshooting, lines((0, 30), (0, 0), (40, 0), (40, 30)), "0 ARC 10 20 20 15 40 20 50 0 51 350":
            self.doubts("open", "union -", dxf(outline, WINDOW), "an outline may be open", 100, {"--skip-open": 100})
        gapped = lines((3, 0), (40, 0), (40, 30), (0, 30), (0, 0))
        self.doubts("open", "union -", dxf(gapped), "--gap 3 joins", 0, {"--gap 3": 1200})
        side = lines((40, 5), (50, 10)) + " "
        for tab in lines((40, 5), (50, 10), (40, 15)), side + lines((50, 10.01), (40, 15)), side + lines((40, 25), (50, 25)):
            self.doubts("open", "union -", dxf(PLATE, tab), "an outline may be open", 1200)
        torn = "0 HATCH 92 1 72 1 10 0 20 0 11 4 21 0 72 1 10 4 20 0 11 4 21 3"
        self.doubts("open", "union -", dxf(torn, WINDOW), "has a gap at", 100)
        self.doubts("open", "union -", box(0, 0, 1, 1) + "LINESTRING (5 5, 6 5, 6 6, 5 5)", ":2: a line has no area", 1)

    def test_nothing_to_grow(self):
        for bare in "LINESTRING (9 9, 12 9)", "POINT (9 9)", "POLYGON ((9 9, 12 9, 10 9, 9 9))":
            self.doubts("open", "offset - --by=1 --join miter", box(0, 0, 1, 1) + bare, "perturb stroke", 9)
        self.doubts("open", "offset - --by=1 --join miter", dxf(PLATE, lines((60, 0), (60, 9))), "perturb stroke", 42 * 32)

    def test_divided(self):
        ties = lines((20, 0), (20, 10), more="8 BEND") + " " + lines((20, 20), (20, 30), more="8 BEND")
        self.doubts("divided", "union -", dxf(OUTLINE, LOOSE_WINDOW, ties), "a hole or a part", 1200, {"--layer CUT": 1100})
        touching = lines((20, 0), (25, 10), (20, 20), (15, 10), (20, 0), more="8 CUT") + " " + lines((20, 20), (20, 30))
        self.doubts("divided", "union -", dxf(OUTLINE, touching), "a hole or a part", 1200, {"--layer CUT": 1100})

    def test_parts_that_abut_are_not_divided_unless_one_is_missing(self):
        cells = [lines((x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)) for x in range(5) for y in range(5)]
        self.covers("union -", dxf(*cells), 25)
        self.refused("union -", "a hole or a part", dxf(*cells[:12], *cells[13:]))

    def test_overlap(self):
        for other, cause, odd, each in [(rectangle(30, 20, 50, 40), "crosses the contour", 1400, 1500),
                                        (rectangle(30, 0, 40, 30), "runs along the inside", 900, 1200),
                                        (rectangle(2e-5, 2e-5, 40 - 2e-5, 30 - 2e-5), "thin frame", 140 * 2e-5, 1200)]:
            self.doubts("overlap", "union -", dxf(PLATE, other), cause, odd, {"--fill each": each})
        self.covers("union -", dxf(PLATE, rectangle(40, 0, 50, 30), *[WINDOW] * 3), 1400)

    def test_holes(self):
        island = [[x + 20, y] for x, y in UNIT]
        for text, accepted, odd in (polygon(UNIT, TEN), 0, 99), (polygon(TEN, island), 100, 101), \
                                   ("POLYGON ((1 1, 2 1, 1 2, 1 1), (0 0, 9 0, 0 9, 0 0))", 0, 40):
            self.doubts("holes", "union -", text, "outside its shell", accepted, {"--fill evenodd": odd})

    def test_unread(self):
        for entity in ("0 SOLID 10 0 20 0", "0 REGION", "0 MPOLYGON", "0 ACAD_PROXY_ENTITY", "0 POLYLINE 70 64 0 SEQEND",
                       "0 CIRCLE 10 9 20 9 40 1 220 0.6 230 0.8", "0 CIRCLE 10 9 20 9 30 5000 40 1 210 1e-5 230 1", "0 INSERT 2 B"):
            self.doubts("unread", "union -", dxf(PLATE, entity, before=block(flags=4)), entity.split()[1], 1200, {"--layer CUT": 1200})
        self.covers("union -", dxf(PLATE, "0 MTEXT", "0 DIMENSION", "0 MULTILEADER", "0 REGION 67 1"), 1200)
        self.doubts("unread", "stroke - --width 1 --join miter", dxf(PLATE, "0 HATCH 92 2 10 0 20 0 10 1 20 0 10 0 20 1"), "HATCH", 140)

    def test_widths(self):
        self.doubts("widths", "union -", dxf(rectangle(0, 0, 4, 4, "43 1")), "perturb stroke", 16)

    def test_clipped(self):
        def drawing(enabled):
            return dxf("0 INSERT 2 B", before=block(PLATE) + f" 0 SECTION 2 OBJECTS 0 SPATIAL_FILTER 71 {enabled} 0 ENDSEC")

        self.doubts("clipped", "union -", drawing(1), "SPATIAL_FILTER", 1200)
        self.covers("union -", drawing(0), 1200)

    def test_layers(self):
        self.doubts("layers", "union - --layer CUT --layer HOLE", dxf(PLATE, WINDOW), '"HOLE"; --layer can name "cut", "holes"', 1200)
        self.refused("union - --layer HOLE", '"HOLE"; --layer can name "cut", "holes"', dxf(PLATE, WINDOW))
        for verb, expected in ("union", 4), ("triangulate", 4), ("delaunay", 4), ("stroke --width 1 --join miter", 8):
            self.doubts("layers", verb + " a.wkt --layer parcels", "", "only DXF has layers", expected)
        self.doubts("layers", "union -", dxf(PLATE, WINDOW, before=layers(CUT="290 0")), "does not plot", 1100, {"--layer HOLES": 100})
        self.save("holes.dxf", dxf(WINDOW))
        self.covers("difference - holes.dxf --layer CUT --layer HOLES", dxf(PLATE), 1100)

    def test_units(self):
        self.save("inches.dxf", dxf(rectangle(1, 1, 2, 2), before=units(1)))
        self.save("utm.json", polygon(UNIT, crs="EPSG:32633"))
        for other, text in [("inches.dxf", dxf(rectangle(0, 0, 10, 10), before=units(4))), ("utm.json", polygon(TEN, crs="EPSG:32632")),
                            ("utm.json", polygon(TEN)), ("utm.json", dxf(rectangle(0, 0, 10, 10), before=units(4)))]:
            self.doubts("units", f"difference - {other}", text, "convert one", 99)
        for text in box(0, 0, 10, 10), dxf(rectangle(0, 0, 10, 10), before=units(6)):
            self.covers("difference - utm.json", text, 99)
        self.doubts("units", "union -", "SRID=1;" + box(0, 0, 1, 1) + "SRID=2;" + box(1, 0, 2, 1), ":2: the geometries are in two", 2)

    def test_empty(self):
        for text in "", "id,WKT\n", "id,WKT\n1,\n", "POINT (1 1)", dxf(), dxf("0 TEXT", PLATE + " 67 1"):
            self.doubts("empty", "union -", text, "there are no shapes", 0)
        self.doubts("empty", "delaunay -", dxf("0 CIRCLE 10 0 20 0 40 1"), "no points; skipped 1 CIRCLE", 0)
        self.doubts("empty", "delaunay a.wkt --edges -", "", "no edges", 4)
        self.doubts("empty", "triangulate a.wkt --points -", "9 9\n", "no point is inside", 4)
        self.doubts("empty", "triangulate -", "POLYGON ((0 0, 1 0, 2 0, 0 0))", "no triangles", 0)
        for text in "POLYGON EMPTY", '{"type": "FeatureCollection", "features": []}':
            self.covers("union -", text, 0)

    def test_thin(self):
        self.doubts("thin", "stroke - --width 1e-9", "LINESTRING (500000 4100000, 500100 4100050)", "needs a --width", 0)
        self.doubts("thin", "stroke - --width 0.05 --snap 0.1", "LINESTRING (0 0, 10 0)", "smaller --snap", 0)
        self.doubts("thin", "stroke - --width 1 --cap butt", "POINT (1 1)", "another --cap", 0)


class TableDoubtsTest(Doubts):
    def test_columns(self):
        def table(header, row):
            return header + "".join(row.format(n=n, x=x, y=y) + "\n" for n, x, y in [(7, .5, .5), (3, 4.5, .5), (12, .5, 3.5)])

        for text, columns, accepted in [(table("", "{n},{x},{y}"), "2,3", 10), (table("", "P{n},{y},{x},9,IP"), "3,2", 6),
                                        (table("", "P{n},{x},{y}"), "2,3", 6), (table("hoch,rechts\n", "{y},{x}"), "rechts,hoch", 6),
                                        (table("px,py,vel_x,vel_y\n", "{x},{y},{n},{y}"), "px,py", 6)]:
            self.doubts("columns", "delaunay -", text, "--columns", accepted, {"--columns " + columns: 6})
        self.doubts("columns", "delaunay -", table("", '{{"px": {x}, "py": {y}, "v_x": {n}, "v_y": {y}}}'), '"v_x"', 6)
        for text in table("", "{x} {y} {n}"), table("id,POINT_X,POINT_Y\n", "{n},{x},{y}"), table("px,py\n", "{x},{y}"):
            self.covers("delaunay -", text, 6)
        two = f'parcel,building\n"{box(0, 0, 9, 9).strip()}","{box(1, 1, 2, 2).strip()}"\n'
        self.doubts("columns", "union -", two, "--geometry", 81, {"--geometry building": 1, "--geometry 1": 81})
        self.refused("union - --geometry roof", 'no column "roof"', two)

    def test_comments(self):
        for text in "well,x,y\nA,0,0\nB,2,0\n#3,2,2\nD,0,2\n", "# 2 2\n0 0\n2 0\n0 2\n":
            self.doubts("comments", "delaunay -", text, "may be a comment", 2)
        self.covers("delaunay -", 'well,x,y\nA,0,0\nB,2,0\n"#3",2,2\nD,0,2\n', 4)
        self.doubts("comments", "union -", f'id,WKT\n1,"{box(0, 0, 1, 1).strip()}"\n#2,"{box(1, 0, 2, 1).strip()}"\n', ":3:", 1)

    def test_decimals(self):
        for mark, other, separator in (".", ",", ";"), (".", ",", "\t"), (",", ".", "\t"):
            text = "x;y\n0;0\n1.200;0\n0;2\n".replace(".", mark).replace(";", separator)
            option = {".": "--decimal-point", ",": "--decimal-comma"}
            self.doubts("decimals", "delaunay -", text, "decimals or thousands", 1.2, {option[mark]: 1.2, option[other]: 1200})

    def test_heights(self):
        for height in "", "n/a", "7 m":
            self.doubts("heights", "delaunay -", f"x,y,z\n0,0,210\n2,0,{height}\n0,2,211\n", "(2, 0) is missing", 2, {"--columns x,y": 2})
        self.doubts("heights", "delaunay -", "x,y,z\n0,0,1 m\n2,0,2 m\n0,2,3 m\n", "is no number", 2)
        self.doubts("heights", "delaunay -", dxf("0 POINT 10 0 20 0 30 9 0 POINT 10 2 20 0 0 POINT 10 0 20 2 30 9"), "is missing", 2)
        self.doubts("heights", "delaunay -", "x,y,z\n0,0,1\n2,0,1\n0,2,1\n0,0,4\n", "two heights at (0, 0)", 2)
        self.save("cross.wkt", "LINESTRING Z (0 1 1, 2 1 1) LINESTRING Z (1 0 5, 1 2 5)")
        self.doubts("heights", "delaunay - --edges cross.wkt", "x,y,z\n0,1,1\n", "two heights at (1, 1)", 2)
        low = "POLYGON Z ((0 0 0, 4 0 0, 4 4 0, 0 4 0, 0 0 0))"
        for terraces, expected in [(low + "POLYGON Z ((4 0 3, 8 0 3, 4 4 3, 4 0 3))", 24), (low + "POLYGON Z ((4 1 3, 8 1 3, 4 3 3, 4 1 3))", 20),
                                   (dxf(rectangle(0, 0, 4, 4), rectangle(4, 0, 8, 4, "38 3")), 32)]:
            self.doubts("heights", "triangulate -", terraces, "no steps", expected)

    def test_indices(self):
        self.save("e.txt", "0 1\n2 3\n")
        for line, text in ("delaunay - --edges e.txt", "-9 0\n9 0\n0 1\n0 -1\n"), ("triangulate -", dxf(PLATE, WINDOW)):
            self.refused(line, "-o FILE.obj", text)
            self.assertIn("4", self.call(line + " --accept indices", text).stdout.split())
        self.assertEqual(len(self.call("triangulate a.wkt --points -", "1 1\n").stdout.splitlines()), 4)


class AcceptTest(Command):
    def test_the_manual_lists_every_kind(self):
        kinds = self.call("union a.wkt --accept nothing", status=2).stderr.split("among ")[1].split(", not")[0].split(", ")
        self.assertEqual(re.findall(r"^\| `([a-z]+)` \|", (CORPUS.parent / "docs/formats.md").read_text(), re.MULTILINE), kinds)
        self.assertEqual(area(self.call(f"union --accept {','.join(kinds)} --accept open a.wkt").stdout), 4)

    def test_a_stored_corpus_opens_whole(self):
        self.save("c/arcs/old.a.dxf", dxf(PLATE, WINDOW, "0 SOLID", lines((50, 0), (60, 0), (60, 9)), before=layers(HOLES="70 1")))
        self.save("c/arcs/areas.tsv", "name\tunion\tintersection\tdifference\txor\nold\t1100\t0\t1100\t1100\n")
        self.save("c/points/old.xy", "# 5 5\n0 0\n1 0\n0 1\n")
        self.save("c/points/none.xy", "")
        report = self.call("verify --corpus c arcs_corpus delaunay_corpus --json -").stdout
        self.assertEqual(sorted(re.findall(r'"cases": *(\d+)', report)), ["1", "2"])


if __name__ == "__main__":
    unittest.main()
