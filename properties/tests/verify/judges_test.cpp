// The judges, on single answers that are written out: what they excuse, and what they must not.
#include <gtest/gtest.h>

#include "predicates/candidates.hpp"
#include "subjects/subjects.hpp"

namespace perturb::detail {
namespace {

/// The first fault, or "".
std::string fault_of(const char* subject, const std::string& question, const std::string& answer,
                     Validity validity = Validity::up_to_rounding) {
  Contract contract;
  contract.subject = subject, contract.validity = validity;
  const std::vector<Failure> failures = judge_lines(contract, question, answer);
  return failures.empty() ? "" : failures[0].what + ": " + failures[0].details;
}

#define EXPECT_FAULT(start, ...) EXPECT_EQ(fault_of(__VA_ARGS__).substr(0, std::string(start).size()), start)

const std::string square = "[[0, 0], [4, 0], [4, 4], [0, 4]]",
                  alone = R"({"op": "union", "b": [], "a": [[)" + square + "]]}";

TEST(Clippers, MayNotAddWhatRoundingCannot) {
  EXPECT_EQ(fault_of("polygons", alone, "[[" + square + "]]"), "");
  for (const std::string& answer : std::vector<std::string>{
           "[[[[0, 0], [3, 0], [1, 0], [4, 0], [4, 4], [0, 4]]]]",
           "[[[[0, 0], [4, 0], [0, 0], [4, 0], [4, 4], [0, 4]]]]",
           "[[[[0, 0], [4, 0], [4, 4], [4, 3], [4, 4], [0, 4]]]]", "[[" + square + "], [[[1, 0], [2, 0]]]]",
           "[[" + square + ", [[0, 0], [4, 0]]]]", "[[" + square + "], [[[0, 0], [1e-12, 0]]]]",
           "[[" + square + "], [[[4, 4]]]]", "[[" + square + ", [[2, 0], [2, 0], [2, 0]]]]",
           "[[" + square + "], [[[1, 0], [2, 0], [3, 0]]]]", "[[" + square + ", []]]",
           "[[" + square + "], [[]]]", "[[" + square + "], []]"}) {
    for (const Validity validity : {Validity::self_touching, Validity::up_to_rounding, Validity::as_written})
      EXPECT_FAULT("invalid output", "polygons", alone, answer, validity) << answer;
  }
  const std::string disc = R"({"op": "union", "b": [], "a": [[[[1, 0, 1], [-1, 0, 1]]]]})";
  EXPECT_EQ(fault_of("arcs", disc, "[[[[1, 0, 1], [-1, 0, 1]]]]"), "");
  EXPECT_FAULT("invalid output", "arcs", disc, "[[[[1, 0, 1], [-1, 0, -1], [1, 0, 1], [-1, 0, 1]]]]");
  EXPECT_FAULT("invalid output", "arcs", disc, "[[[[1, 0, 1], [-1, 0, 1]], []]]");
}

TEST(Clippers, MayNotAddThemAHairWideEither) {
  for (const std::string& answer :
       std::vector<std::string>{"[[" + square + "], [[[1, -1e-13], [2, -2e-13], [3, -1e-13]]]]",
                                "[[" + square + ", [[1, -1e-13], [3, -1e-13], [2, -2e-13]]]]",
                                "[[[[0, 0], [3, 0], [1, -1e-13], [4, -1e-13], [4, 4], [0, 4]]]]",
                                "[[[[0, 0], [3, 1e-13], [1, -1e-13], [4, 1e-13], [4, 4], [0, 4]]]]"})
    EXPECT_NE(fault_of("polygons", alone, answer).find("edges run together"), std::string::npos) << answer;
  EXPECT_FAULT("invalid output: 2 edges run together", "polygons",
               R"({"op": "intersection", "b": [], "a": [[)" + square + "]]}",
               "[[[[0, 0], [4, 0], [4, 1e-13]]]]");
}

TEST(Clippers, MayFlattenWhatIsThinnerThanTheTolerance) {
  const std::string sliver = R"({"op": "difference", "a": [[)" + square +
                             R"(]], "b": [[[[0, 1e-12], [4, 1e-12], [4, 4], [0, 4]]]]})";
  for (const char* answer : {"[]", "[[]]", "[[[[0, 0], [4, 0]]]]", "[[[[0, 0], [4, 0], [4, 0], [0, 0]]]]"})
    EXPECT_EQ(fault_of("polygons", sliver, answer), "") << answer;
  const std::string speck =
      R"({"op": "intersection", "a": [[)" + square + R"(]], "b": [[[[1e-12, 1e-12], [-4, 0], [0, -4]]]]})";
  EXPECT_EQ(fault_of("polygons", speck, "[[[[0, 0], [0, 0], [0, 0]]]]"), "");
}

TEST(Clippers, MayTouchARingToItselfOnRequestOrWhereRoundingDid) {
  using enum Validity;
  const auto notched = [](const std::string& gap) {
    return R"({"op": "difference", "a": [[)" + square + R"(]], "b": [[[[)" + gap + ", " + gap +
           "], [2, 1], [1, 2]]]]}";
  };
  const std::string inverted = "[[[[0, 0], [4, 0], [4, 4], [0, 4], [0, 0], [1, 2], [2, 1]]]]";
  EXPECT_EQ(fault_of("polygons", notched("0"), inverted, self_touching), "");
  EXPECT_EQ(fault_of("polygons", notched("1e-12"), inverted), "");
  EXPECT_FAULT("invalid output", "polygons", notched("0"), inverted);
  EXPECT_FAULT("invalid output", "polygons", notched("1e-12"), inverted, as_written);
  EXPECT_FAULT("invalid output", "polygons", notched("0"),
               "[[[[0, 0], [4, 0], [9, -1], [4, 0], [4, 4], [0, 4], [0, 0], [1, 2], [2, 1]]]]",
               self_touching);
  EXPECT_FAULT("invalid output", "arcs",
               R"({"op": "union", "a": [[[[0, 0, 1], [-2, 0, 1]]]], "b": [[[[0, 0, 1], [2, 0, 1]]]]})",
               "[[[[0, 0, 1], [-2, 0, 1], [0, 0, 1], [2, 0, 1]]]]");
}

TEST(Clippers, MustPartWhatTrueContactsPart) {
  const auto with_hole = [](const std::string& y) {
    return R"({"op": "difference", "a": [[)" + square + R"(]], "b": [[[[2, )" + y +
           "], [3, 2], [2, 4], [1, 2]]]]}";
  };
  const std::string uncut = "[[" + square + ", [[2, 0], [1, 2], [2, 4], [3, 2]]]]";
  EXPECT_FAULT("invalid output: the rings of a polygon cut", "polygons", with_hole("0"), uncut);
  EXPECT_EQ(fault_of("polygons", with_hole("1e-12"), uncut), "");
}

TEST(Triangles, RunAllOneWayOrAllTheOther) {
  for (const auto& [subject, question] : {std::pair("delaunay", R"({"points": )" + square + '}'),
                                          {"triangulate", R"({"polygon": [)" + square + "]}"}}) {
    EXPECT_EQ(fault_of(subject, question, "[[0, 1, 2], [0, 2, 3]]"), "");
    EXPECT_EQ(fault_of(subject, question, "[[2, 1, 0], [0, 3, 2.0]]"), "");
    EXPECT_FAULT("mixed winding: the triangle 0 3 2 runs the other way", subject, question,
                 "[[0, 1, 2], [0, 3, 2]]");
  }
}

TEST(Triangles, AreNotDelaunayIfAVertexIsInsideAnEdge) {
  const std::string kite = R"({"points": [[0, 0], [2, 0], [1, 9], [1, -9], [1, 0]]})";
  EXPECT_EQ(fault_of("delaunay", kite, "[[0, 4, 2], [4, 1, 2], [0, 3, 4], [4, 3, 1]]"), "");
  EXPECT_FAULT("not Delaunay", "delaunay", kite, "[[0, 1, 2], [0, 3, 4], [4, 3, 1]]");
}

TEST(Triangles, HaveAClassForEachFault) {
  const std::string strip = R"({"polygon": [[[0, 0], [2, 0], [4, 0], [4, 4]]]})";
  EXPECT_EQ(fault_of("triangulate", strip, "[[0, 2, 3]]"), "");
  EXPECT_FAULT("flat triangle", "triangulate", strip, "[[0, 2, 3], [0, 1, 2]]");
  EXPECT_FAULT("overlap", "triangulate", strip, "[[0, 2, 3], [0, 1, 3]]");
  EXPECT_FAULT("wrong region", "triangulate", strip, "[[0, 1, 3]]");
  EXPECT_FAULT("invalid output", "triangulate", strip, "[[0, 2, 4]]");
}

TEST(Constrained, NeedsItsEdgesAndIsDelaunayElsewhere) {
  const auto kite = [](const std::string& edges) {
    return R"({"points": [[0, 0], [2, 0], [1, 9], [1, -9]], "edges": )" + edges + '}';
  };
  const std::string across = "[[0, 1, 2], [1, 0, 3]]", along = "[[0, 3, 2], [1, 2, 3]]";
  EXPECT_EQ(
      fault_of("constrained", kite("[[3, 2]]"), along) + fault_of("constrained", kite("[[2, 0]]"), across),
      "");
  EXPECT_FAULT("missing edge", "constrained", kite("[[3, 2]]"), across);
  EXPECT_FAULT("not Delaunay", "constrained", kite("[[2, 0]]"), along);
  EXPECT_EQ(fault_of("constrained", R"({"points": [[0, 0], [1, 1]], "edges": [[0, 1]]})", "[]"), "");
  EXPECT_THROW(fault_of("constrained", kite("[[0, 4]]"), along), InvalidInput);
}

TEST(Cells, MayBeOffByTheToleranceAndNoMore) {
  const auto fault = [](const std::string& left) {
    return fault_of("voronoi", R"({"points": [[1, 2], [3, 2]], "box": [0, 0, 4, 4]})",
                    "[" + left + ", [[2, 0], [4, 0], [4, 4], [2, 4]]]");
  };
  for (const char* cell :
       {"[[0, 0], [2, 0], [2, 4], [0, 4]]", "[[0, 0], [0, 4], [2, 4], [2, 1], [2, 0], [0, 0]]",
        "[[0, 0], [2.000000003, 0], [1.999999997, 4], [0, 4]]"})
    EXPECT_EQ(fault(cell), "") << cell;
  for (const char* cell : {"[]", "[[0, 0], [2, 0]]", "[[0, 0], [2.00000001, 0], [2, 4], [0, 4]]",
                           "[[0, 0], [1.99999999, 0], [2, 4], [0, 4]]", "[[0, 0], [2, 4], [2, 0], [0, 4]]",
                           "[[0, -1], [2, 0], [2, 4], [0, 4]]",
                           "[[0, 0], [2, 0], [2, 4], [0, 4], [0, 0], [2, 0], [2, 4], [0, 4]]"})
    EXPECT_TRUE(fault(cell).starts_with("wrong region: the cell of point 0")) << cell;
  EXPECT_TRUE(fault("[], []").starts_with("invalid output"));
}

TEST(Offsets, MayBeOffByAFiftiethAndNoMore) {
  const auto by = [](const char* distance) {
    return R"({"polygons": [[)" + square + R"(]], "by": )" + distance + '}';
  };
  const std::string inner = "[[1, 1], [3, 1], [3, 3], [1, 3]]";
  for (const char* distance : {"-1", "-0.985", "-1.015"})
    EXPECT_EQ(fault_of("offset", by(distance), "[[" + inner + "]]"), "");
  EXPECT_FAULT("wrong region: the result lacks", "offset", by("-0.975"), "[[" + inner + "]]");
  EXPECT_FAULT("wrong region: the result covers", "offset", by("-1.025"), "[[" + inner + "]]");
  EXPECT_FAULT("overlap", "offset", by("-1"), "[[" + inner + "], [" + inner + "]]");
  EXPECT_EQ(fault_of("offset", by("-2"), "[]"), "");
  EXPECT_FAULT("wrong region: the result covers", "offset", by("1"),
               "[[[[-1, -1], [5, -1], [5, 5], [-1, 5]]]]");
  EXPECT_FAULT("wrong region: the result lacks", "offset", by("1"),
               "[[[[0, -1], [4, -1], [5, 0], [5, 4], [4, 5], [0, 5], [-1, 4], [-1, 0]]]]");
}

TEST(Hulls, GoOnceRoundEveryCorner) {
  const std::string points = R"({"points": [[0, 0], [4, 0], [4, 4], [0, 4], [2, 0], [1, 1], [4, 4]]})";
  for (const char* answer : {"[0, 1, 2, 3]", "[3, 6, 1, 4, 0]", "[1, 2, 3, 0, 1]", "[0, 1, 2, 6, 3]"})
    EXPECT_EQ(fault_of("hull", points, answer), "") << answer;
  EXPECT_FAULT("missing point", "hull", points, "[0, 1, 2]");
  EXPECT_FAULT("wrong region", "hull", points, "[0, 5, 1, 2, 3]");
  for (const char* answer :
       {"[0, 2, 1, 3]", "[0, 1, 4, 2, 3]", "[0, 1, 2, 3, 0, 1, 2, 3]", "[0, 1, 2, 3, 7]", "[0, 1, 1, 2, 3]"})
    EXPECT_FAULT("invalid output", "hull", points, answer) << answer;
  const std::string line = R"({"points": [[0, 0], [1, 1], [2, 2], [3, 3]]})";
  for (const char* answer : {"[3, 0]", "[0, 1, 2, 3]", "[0, 1, 2, 3, 2, 1]"})
    EXPECT_EQ(fault_of("hull", line, answer), "");
  for (const char* answer : {"[]", "[0, 2]", "[0, 2, 1, 3]"})
    EXPECT_NE(fault_of("hull", line, answer), "") << answer;
  EXPECT_NE(fault_of("hull", R"({"points": [[1, 1], [1, 1]]})", "[]"), "");
}

TEST(Hulls, InSpaceCloseOnceAroundEveryPoint) {
  const auto with = [](const std::string& point) {
    return R"({"points": [[0, 0, 0], [4, 0, 0], [0, 4, 0], [0, 0, 4], )" + point + "]}";
  };
  const std::string sides = "[0, 1, 3], [1, 2, 3], [2, 0, 3]", whole = "[[0, 2, 1], " + sides + ']',
                    split = "[[0, 2, 4], [2, 1, 4], [1, 0, 4], " + sides + ']';
  EXPECT_EQ(fault_of("hull3", with("[1, 1, 0]"), whole) + fault_of("hull3", with("[1, 1, 0]"), split), "");
  EXPECT_EQ(fault_of("hull3", with("[1, 1, 1]"), "[[0, 1, 2], [1, 0, 3], [2, 1, 3], [0, 2, 3]]"), "");
  EXPECT_FAULT("missing point", "hull3", with("[1, 1, -1e-300]"), whole);
  EXPECT_FAULT("missing point", "hull3", with("[1, 1, 1e-300]"), split);
  EXPECT_FAULT("wrong region", "hull3", with("[1, 1, 1]"), '[' + sides + ']');
  EXPECT_FAULT("mixed winding", "hull3", with("[1, 1, 1]"), "[[0, 1, 2], " + sides + ']');
  EXPECT_FAULT("flat triangle", "hull3", with("[2, 0, 0]"), split);
  EXPECT_NE(fault_of("hull3", with("[1, 1, 0]"), "[[0, 2, 1], " + sides + ", " + split.substr(1)), "");
  EXPECT_FAULT("overlap", "hull3", with("[1, 1, 1]"), "[[0, 1, 2], [0, 2, 1]]");
}

TEST(Places, AreExactAndABooleanIsFreeOnTheBoundary) {
  for (const auto& [point, place] : {std::pair("[1, 1]", 1),
                                     {"[2, 2]", 0},
                                     {"[0, 0]", 0},
                                     {"[4, 1]", 0},
                                     {"[2.5, 2.25]", -1},
                                     {"[-1, 0]", -1},
                                     {"[4, 5]", -1},
                                     {"[2, -5e-324]", -1},
                                     {"[2, 5e-324]", 1},
                                     {"[1, 2]", 1}}) {
    const std::string question =
        R"({"polygon": [)" + square + R"(, [[2, 2], [3, 3], [3, 2]]], "point": )" + point + '}';
    for (const int said : {-1, 0, 1, 2})
      EXPECT_EQ(fault_of("locate", question, std::to_string(said)).empty(), said == place) << point;
    EXPECT_EQ(fault_of("locate", question, "true").empty(), place >= 0) << point;
    EXPECT_EQ(fault_of("locate", question, "false").empty(), place <= 0) << point;
  }
}

TEST(Segments, ShareJustWhatTheyDo) {
  const std::vector<std::string> answers{"[]", "[[2, 2]]", "[[4, 4]]", "[[4, 4], [2, 2]]",
                                         "[[2, 2], [5, 5]]"};
  for (const auto& [other, right] : {std::pair("[[0, 4], [4, 0]]", 1),
                                     {"[[2, 2], [9, 0]]", 1},
                                     {"[[4, 4], [5, 5]]", 2},
                                     {"[[5, 5], [2, 2]]", 3},
                                     {"[[5, 5], [6, 6]]", 0},
                                     {"[[2.0000000000000004, 2], [9, 0]]", 0}}) {
    const std::string question = R"({"a": [[0, 0], [4, 4]], "b": )" + std::string(other) + '}';
    for (int i = 0; i < 5; ++i)
      EXPECT_EQ(fault_of("segments", question, answers[i]).empty(), i == right) << other << i;
    EXPECT_EQ(fault_of("segments", question, "true").empty(), right != 0) << other;
    EXPECT_EQ(fault_of("segments", question, "false").empty(), right == 0) << other;
  }
}

TEST(Validity, IsThatOfOgc) {
  const auto holed = [](const std::string& holes) { return "[[" + square + ", " + holes + "]]"; };
  for (const auto& [polygons, valid] : std::vector<std::pair<std::string, bool>>{
           {"[]", true},
           {"[[[[0, 0], [0, 4], [0, 4], [4, 0], [0, 0]]]]", true},
           {holed("[[0, 2], [2, 1], [2, 3]]"), true},
           {"[[" + square + "], [[[4, 4], [5, 4], [5, 5]]]]", true},
           {"[[[[0, 0], [4, 4], [4, 0], [0, 4]]]]", false},
           {"[[[[0, 0], [2, 2], [4, 0], [4, 4], [2, 2], [0, 4]]]]", false},
           {"[[[[0, 0], [1, 1], [2, 2]]]]", false},
           {"[[[[0, 0], [1, 1], [1, 1], [0, 0]]]]", false},
           {holed("[[0, 2], [2, 1], [4, 2]]"), false},
           {holed("[[5, 5], [6, 5], [6, 6]]"), false},
           {"[[" + square + "], [[[4, 0], [5, 0], [4, 4]]]]", false},
           {"[[" + square + "], [[[1, 1], [2, 1], [2, 2]]]]", false}}) {
    const std::string question = R"({"polygons": )" + polygons + '}';
    EXPECT_EQ(fault_of("valid", question, valid ? "true" : "false"), "") << polygons;
    EXPECT_FAULT("wrong answer", "valid", question, valid ? "false" : "true") << polygons;
  }
}

TEST(LooseRings, AreFilledByTheirRule) {
  const auto twice = [](const std::string& rule) {
    return R"({"op": "union", "b": [], "a": [[)" + square + "], [" + square + R"(]], "fill": ")" + rule +
           "\"}";
  };
  for (const auto& [rule, covers] :
       {std::pair("evenodd", false), {"nonzero", true}, {"positive", true}, {"negative", false}}) {
    EXPECT_EQ(fault_of("polygons", twice(rule), "[[" + square + "]]").empty(), covers) << rule;
    EXPECT_EQ(fault_of("polygons", twice(rule), "[]").empty(), !covers) << rule;
  }
}

TEST(Answers, ASignIsReadFromItsDigits) {
  for (const auto& [text, sign] :
       std::vector<std::pair<std::string, double>>{{"1e-999", 1},
                                                   {"-0.000e5", 0},
                                                   {" -" + std::string(900, '7'), -1},
                                                   {"-Infinity", -1},
                                                   {"0.001", 1}})
    EXPECT_EQ(read_sign(text), sign) << text;
  for (const char* text : {"", "true", "[1]", "1 1", "1e", "\"1\"", "-"})
    EXPECT_THROW(read_sign(text), InvalidInput) << text;
}

TEST(Answers, OnlyTheRightShapeIsAccepted) {
  for (const std::string& text : std::vector<std::string>{"", "{}", "[0, 1, 2]", "[[0, 1]]", "[[0, 1, 2.5]]",
                                                          "[[0, 1, 1e30]]", "[] []", std::string(99999, '[')})
    EXPECT_THROW(fault_of("delaunay", R"({"points": []})", text), InvalidInput) << text.substr(0, 20);
  for (const char* text :
       {"[[[0, 0], [1, 0], [0, 1]]]", "[[[[0, null]]]]", "[[[[0, 1e999]]]]", "[[[[0, 0, 0]]]]"})
    EXPECT_THROW(fault_of("polygons", alone, text), InvalidInput) << text;
}

TEST(Corpus, EveryRunAsksItsQuestions) {
  for (const std::string name : {"delaunay", "triangulate", "polygons", "arcs"}) {
    std::string asked;
    Contract contract;
    contract.subject = name, contract.domain = {};
    check_of(contract).for_each_case(0, 60, [&](const std::string& line) { asked += line; });
    std::istringstream lines(std::string(embedded_corpus().at("questions/" + name + ".jsonl")));
    std::string line;
    std::getline(lines, line);
    EXPECT_NE(asked.find(line.substr(0, line.size() - 1) + ", \"answer\""), std::string::npos) << name;
  }
}

}  // namespace
}  // namespace perturb::detail
