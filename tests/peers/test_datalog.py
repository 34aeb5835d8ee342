"""clingo derives from `federation.lp` what `entente matrix` says."""

import copy
import re
import subprocess
import unittest

from support import seeded
from support.entente import Federation, examples

STRING = r'"((?:[^"\\]|\\.)*)"'


def derive(fed, more="", *options):
    """The atoms of the one answer, by predicate. A warning from clingo is a failure."""
    out, _ = fed.export("datalog")
    line = ["clingo", out / "federation.lp", "-", "--models=0", "--verbose=0", *options]
    done = subprocess.run(line, input=more.encode(), capture_output=True, timeout=120)
    assert done.stderr == b"", done.stderr.decode()
    answer, verdict, _ = done.stdout.decode().split("\n")
    assert verdict == "SATISFIABLE", verdict
    unescape = lambda text: re.sub(r"\\(.)", lambda it: "\n" if it[1] == "n" else it[1], text)
    atoms = {"is_permitted": set(), "ignored": set()}
    for name, *arguments in re.findall(rf"(\w+)\({STRING},{STRING},{STRING}\)", answer):
        atoms[name].add(tuple(map(unescape, arguments)))
    return atoms


def facts(domain, name, claims):
    quote = lambda text: '"' + re.sub(r'["\\]', r"\\\g<0>", text).replace("\n", "\\n") + '"'
    user = quote(f"{domain}/{name}")
    holds = (f"holds({user},{','.join(map(quote, it.split('=', 1)))})." for it in claims)
    return f"user({user},{quote(domain)}). {' '.join(holds)}\n"


class Datalog(unittest.TestCase):
    def assert_same_with(self, fed, users):
        """Adds users to the exported file for clingo, and to the description for Entente."""
        data, more = copy.deepcopy(fed.data), ""
        for number, (domain, claims) in enumerate(users):
            (home,) = (it for it in data["domains"] if it["name"] == domain)
            home.setdefault("users", []).append({"name": f"new{number}", "holds": claims})
            more += facts(domain, f"new{number}", claims)
        permitted = derive(fed, more)["is_permitted"]
        self.assertEqual(permitted, Federation(data, fed.contracts).matrix())
        return permitted

    def test_the_examples(self):
        for name, fed in examples().items():
            with self.subTest(name):
                self.assertTrue(self.assert_same_with(fed, []))

    def test_an_added_user_may_hold_a_number_that_the_file_never_mentions(self):
        years = ["4", "10", "-50", "4294967296"]
        users = [("cm", ["diploma=medicine", f"experience={it}"]) for it in years]
        permitted = self.assert_same_with(Federation.example("clinic"), users)
        seniors = {user for user, _, service in permitted if service == "cm/caseReview"}
        self.assertEqual(seniors, {"cm/david", "cm/new1", "cm/new3"})

    def test_claims_that_entente_would_refuse_give_nothing(self):
        claims = ["category=cm_doctor", "diploma=law", "experience=5.0", "experience=nil", "rank=1"]
        atoms = derive(Federation.example("clinic"), facts("cm", "zed", claims))
        self.assertEqual({f"{name}={value}" for _, name, value in atoms["ignored"]}, set(claims))
        self.assertNotIn("cm/zed", {user for user, _, _ in atoms["is_permitted"]})

    def test_a_loan_ends(self):
        lent, fed = ("maker/paul", "place", "steel/orders"), Federation.example("supply")
        self.assertIn(lent, derive(fed, "", "-c", "today=20270331")["is_permitted"])
        self.assertNotIn(lent, derive(fed, "", "-c", "today=20270401")["is_permitted"])

    def test_an_imported_service_is_never_permitted(self):
        fed = seeded.with_import()
        self.assertEqual(self.assert_same_with(fed, []), {("Partner/claire", "call", "Partner/plain")})

    def test_seeded_federations_with_awkward_values_and_added_users(self):
        permits = cycles = 0
        for seed, fed in seeded.federations(100):
            with self.subTest(seed=seed):
                maker = seeded.Maker(seed)
                users = [(name, maker.holder(it["attributes"])) for name, it in fed.domains.items()]
                permits += len(self.assert_same_with(fed, users * 2))
                cycles += any("cycle" in note for note in fed.export("datalog")[1]["notes"])
        self.assertGreater(permits, 500)
        self.assertGreater(cycles, 10)
