"""Keys as OpenSSL writes them sign proposals, and xmlsec1 accepts those signatures."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ENTENTE = Path(os.environ["ENTENTE"]).resolve()
NEW = "openssl req -x509 -nodes -subj /CN=peer -days 2 -keyout key.pem -out crt.pem"
RSA = f"{NEW} -newkey rsa:2048"
CURVE = f"{NEW} -newkey ec -pkeyopt ec_paramgen_curve:prime256v1"
PKCS12 = "openssl pkcs12 -export -inkey key.pem -in crt.pem -passout pass:secret -out given"

KEYS = {
    "PKCS#8": [RSA, "openssl pkey -in key.pem -out given"],
    "PKCS#1": [RSA, "openssl rsa -traditional -in key.pem -out given"],
    "SEC 1": [CURVE, "openssl ec -in key.pem -out given"],
    "encrypted PEM": [RSA, "openssl pkcs8 -topk8 -in key.pem -passout pass:secret -out given"],
    "PKCS#12": [RSA, PKCS12],
    "PKCS#12 as Windows writes it": [
        RSA,
        f"{PKCS12} -keypbe PBE-SHA1-3DES -certpbe PBE-SHA1-3DES -macalg sha1",
    ],
}


def run(folder, line, password="secret"):
    return subprocess.run(
        [str(ENTENTE) if word == "entente" else word for word in line.split()],
        cwd=folder,
        env={**os.environ, "ENTENTE_KEY_PASSWORD": password},
        capture_output=True,
        text=True,
        check=False,
    )


class Signatures(unittest.TestCase):
    def succeed(self, folder, line):
        done = run(folder, line)
        self.assertEqual(done.returncode, 0, f"{line}\n{done.stderr}")

    def test_every_kind_of_key_signs_what_xmlsec1_verifies(self):
        for kind, commands in KEYS.items():
            with self.subTest(kind), tempfile.TemporaryDirectory() as folder:
                for line in [*commands, "entente init ws.entente --example scholarship"]:
                    self.succeed(folder, line)
                propose = "entente propose ws.entente --outbound DHE --in-force --key given"
                propose += " --out p.xml" if "PKCS#12" in kind else " --out p.xml --cert crt.pem"
                if "secret" in commands[-1]:
                    self.assertIn("password is wrong", run(folder, propose, "other").stderr)
                self.succeed(folder, propose)

                verify = "xmlsec1 --verify --trusted-pem crt.pem p.xml"
                self.succeed(folder, verify)
                sent = Path(folder, "p.xml")
                sent.write_text(sent.read_text().replace("cashier", "director"))
                self.assertNotEqual(run(folder, verify).returncode, 0)
