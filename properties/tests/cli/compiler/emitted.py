"""What the tests of prove and emit share: building emitted code, asking it, and random formulas."""
import json
import re
import subprocess
import sys
from decimal import Decimal, localcontext
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "command"))
from command import CORPUS, PERTURB, Command  # noqa: E402, F401

STRICT = "-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror"
SANITIZED = "-O1 -fsanitize=address,undefined -fno-sanitize-recover=all"
NATIVE = "-O3 -march=native -ffp-contract=fast"
# As under a compiler that has neither 128-bit integers nor GNU's extensions for SSE.
PORTABLE = "-U__SIZEOF_INT128__ -U__SSE2__"


def run(*command, stdin="", **options):
    done = subprocess.run(list(map(str, command)), input=stdin, capture_output=True, text=True, **options)
    assert done.returncode == 0, f"{command}\n{done.stdout[-2000:]}{done.stderr[-4000:]}"
    return done.stdout


def stock():
    """Each predicate, as arguments of the command."""
    return [[name] for name in re.search(r"Predicates: (.*)", run(PERTURB, "emit", "--help"))[1].split(", ")]


def question(sites, ids=None):
    return json.dumps({**({"ids": list(map(str, ids))} if ids else {}), "sites": sites}) + "\n"


class Emitted:
    """Some predicates in JavaScript, and in C, where each build of them is one program."""

    def __init__(self, folder, subjects, builds, perturbed=False):
        self.folder, self.builds, self.sizes = folder, builds, []
        includes, calls = "", ""
        for i, subject in enumerate(subjects):
            for language, suffix in ("c", "h"), ("js", "mjs"):
                run(PERTURB, "emit", *subject, "--language", language, "--name", f"p{i}", "-o", folder / f"p{i}.{suffix}",
                    *["--perturbed"] * perturbed)
            sizes = list(map(int, re.search(r"sizes: \[(.*)\]", (folder / f"p{i}.mjs").read_text())[1].split(",")))
            self.sizes.append(sizes)
            includes += f'#include "p{i}.h"\n' * 2
            arguments = ["ids"] * perturbed + [f"x + {sum(sizes[:s])}" for s in range(len(sizes))]
            calls += f"  if (i == {i}) return p{i}({', '.join(arguments)});\n"
        (folder / "predicates.h").write_text(
            f"{includes}static int answer(int i, const uint64_t* ids, const double* x) {{\n{calls}  return *ids != 0;\n}}\n")
        for number, build in enumerate(builds):
            run(*f"{build} -std=c99 {STRICT}".split(), "-I", folder, HERE / "adapter.c", "-lm", "-o", folder / f"adapter{number}")

    def commands(self, i, modes=()):
        """By a name for each. The modes are tried on the first build."""
        programs = {build: [self.folder / f"adapter{number}", i] for number, build in enumerate(self.builds)}
        return {**programs, **{mode: [self.folder / "adapter0", i, mode] for mode in modes},
                "node": ["node", HERE / "adapter.mjs", self.folder / f"p{i}.mjs"]}

    def require(self, i, questions, expected, modes=(), most_for_node=None):
        for name, command in self.commands(i, modes).items():
            count = len(questions[:most_for_node] if name == "node" else questions)
            answers = list(map(int, run(*command, stdin="".join(questions[:count])).split()))
            assert len(answers) == count > 0
            for asked, answer, right in zip(questions, answers, expected):
                assert answer == right, f"{name} says {answer}, not {right}, to {asked}{(self.folder / f'p{i}.h').read_text()[:900]}"


def cases(subject, count, seed=0):
    """Hard questions, and the harness's answers."""
    lines = run(PERTURB, "cases", *subject, "--count", count, "--seed", seed).splitlines(True)
    assert len(lines) == count
    return lines, [int(line[line.rindex(":") + 1:-2]) for line in lines]


def random_formula(rng, polynomial):
    """The text of a file that the command takes. Each part uses the one before, and any others."""
    while True:
        sizes = dict(zip("abc", (rng.choice([1, 2, 2, 3, 6]) for _ in range(rng.randint(2, 3)))))
        coordinates = [f"{site}[{axis}]" for site, size in sizes.items() for axis in range(size)]
        lines = ["sites " + " ".join(f"{site}:{size}" for site, size in sizes.items())]

        def leaf():
            constant = rng.choice([0, 1, 2, 3, 3, 7, 2**53 + 1, 2**62 + 2**10 + 1])
            x, y = rng.sample(coordinates, 2)
            return rng.choice([x, f"-{x}", f"({x} - {y})", f"({x} - {y})", f"({x} - {y})", f"{constant} * {x}", str(constant)])

        for i in range(rng.randint(1, 6)):
            x, y, z = (rng.choice([leaf(), leaf(), f"t{rng.randrange(i)}" if i else leaf()]) for _ in range(3))
            last = f"t{i - 1}" if i else leaf()
            forms = [f"{last} * {x} - {y} * {z}", f"{last} + {x} * {y}", f"{x} - {last}", f"-({last} * {x})", f"({last})^2 - {x}"]
            partial = [f"{last} / ({x}) - {y}", f"{x} / ({last}) + {y} / ({last})", f"sqrt({last}) - {x}",
                       f"sqrt(({x})^2 + ({y})^2) - {last}", f"{x} * sqrt({last} / ({y}))"]
            lines.append(f"t{i} = " + rng.choice(forms + partial * (not polynomial)))
        text = "\n".join([*lines, f"t{i}\n"])
        if polynomial == ("/" in text or "sqrt" in text):
            continue
        # Such a formula is defined somewhere, depends on its sites, and is within the limits.
        points = [[[rng.randint(-9, 9) for _ in range(size)] for size in sizes.values()] for _ in range(12)]
        if {-1, 1} <= {sign_in_decimals(text, sites) for sites in points} and subprocess.run(
                [PERTURB, "emit", "--formula", "-", "--language", "c"], input=text, text=True, capture_output=True).returncode == 0:
            return text


def sign_in_decimals(text, sites):
    """Of a random formula on small numbers, where what is not 0 is far above 10^-500; 2 where it is undefined."""
    class Number:
        def __init__(self, value):
            self.value = Decimal(value) if abs(value) > Decimal("1e-500") else Decimal(0)

        def __neg__(self): return Number(-self.value)
        def __add__(self, other): return Number(self.value + other.value)
        def __sub__(self, other): return Number(self.value - other.value)
        def __mul__(self, other): return Number(self.value * other.value)
        def __truediv__(self, other): return Number(self.value / other.value)

    head, *parts, last = re.sub(r"(?<![\w\[:])\d+", r"N(\g<0>)", text.replace("^2", ".square()")).splitlines()
    Number.square = lambda self: self * self
    with localcontext() as context:
        context.prec = 1200
        names = {"N": Number, "sqrt": lambda x: Number(x.value.sqrt())}
        names.update({site: [Number(Decimal(x)) for x in point] for site, point in zip("abc", sites)})
        try:
            exec("\n".join(parts), names)
        except ArithmeticError:
            return 2
        return int(names[last].value.compare(0))
