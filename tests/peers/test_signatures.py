"""Keys as OpenSSL, keytool, OpenSSH and PuTTY write them either sign what xmlsec1 verifies, or are
named for what they are. The commands in the messages are run as they stand."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ENTENTE = Path(os.environ["ENTENTE"]).resolve()
LEGACY = "-provider legacy -provider default"
STORE = "-storepass secret -keypass secret -noprompt"


def new(kind, key="key.pem", crt="crt.pem", name="peer"):
    return f"openssl req -x509 -nodes -subj /CN={name} -days 2 -keyout {key} -out {crt} -newkey {kind}"


def curve(name):
    return new(f"ec -pkeyopt ec_paramgen_curve:{name}")


def pkcs8(flags):
    return f"openssl pkcs8 -topk8 -in key.pem -passout pass:secret -out given {flags}"


def pkcs12(flags=""):
    return f"openssl pkcs12 -export -inkey key.pem -in crt.pem -passout pass:secret -out given {flags}"


def java(kind, alias="peer", algorithm="RSA", crt="crt.pem"):
    store = f"-keystore given -storetype {kind} -alias {alias} {STORE}"
    return (
        f"keytool -genkeypair {store} -keyalg {algorithm} -dname CN={alias} && "
        f"keytool -exportcert -rfc {store} -file {crt}"
    )


def traditional(cipher):
    return f"openssl rsa -traditional {cipher} {LEGACY} -in key.pem -passout pass:secret -out given"


# Each case starts with an RSA key.pem and its crt.pem, and leaves the key in `given`. It leaves the
# certificate in `cert` if that is to be given too.
AS_IS = "cp key.pem given"
CERT = "cp crt.pem cert"
CHAIN = f"{new('rsa:2048', 'ca.key', 'ca.pem', 'ca')} && {new('rsa:2048')} -CA ca.pem -CAkey ca.key"
P7B = "openssl crl2pkcs7 -nocrl -certfile ca.pem -certfile crt.pem"
SEC1 = "openssl ec -in key.pem -out given"
CURVES = ["P-256", "P-384", "P-521"]

SIGN = {
    "PKCS#8": [AS_IS, CERT],
    "PKCS#1": ["openssl rsa -traditional -in key.pem -out given", CERT],
    **{f"PKCS#8 on {it}": [curve(it), AS_IS, CERT] for it in CURVES},
    **{f"SEC 1 on {it}": [curve(it), SEC1, CERT] for it in CURVES},
    "SEC 1 after its parameters": [curve("P-256"), "(openssl ecparam -name prime256v1; openssl ec -in key.pem) > given", CERT],
    "SEC 1 without its public key": [curve("P-256"), f"{SEC1} -no_public -outform DER", CERT],
    "DER": [pkcs8("-nocrypt -outform DER").replace("pass:secret", "pass:"), "openssl x509 -in crt.pem -outform DER -out cert"],
    "PKCS#1 in DER": ["openssl rsa -traditional -in key.pem -outform DER -out given", CERT],
    "SEC 1 in DER": [curve("P-256"), f"{SEC1} -outform DER", CERT],
    "encrypted DER": [pkcs8("-outform DER"), CERT],
    **{
        f"PKCS#8 under {it}": [pkcs8(f"{it} {LEGACY}"), CERT]
        for it in ["-v2 aes256", "-v2 des3", "-v2 des3 -v2prf hmacWithSHA1", "-v2 des", "-scrypt", "-v1 PBE-SHA1-3DES", "-v1 PBE-SHA1-RC2-40"]
    },
    "bare base64": ["grep -v -- ----- key.pem > given", "grep -v -- ----- crt.pem > cert"],
    "a byte order mark and CRLF": [r"(printf '\357\273\277'; sed 's/$/\r/' key.pem crt.pem) > given"],
    "UTF-16": ["cat key.pem crt.pem | iconv -t UTF-16 > given"],
    "indented, under a remark in Latin-1": [r"(printf 'Cl\351\n'; sed 's/^/  /' crt.pem key.pem) > given"],
    "line ends spelt out": [r"""awk '{ printf "%s\\n", $0 }' key.pem > given""", CERT],
    "a trusted certificate": [AS_IS, "openssl x509 -in crt.pem -addtrust clientAuth -out cert"],
    "a chain with the root first": [CHAIN, "cat ca.pem key.pem crt.pem > given"],
    "a chain beside the key": [CHAIN, AS_IS, "cat ca.pem crt.pem > cert"],
    "PKCS#7 in PEM": [CHAIN, AS_IS, f"{P7B} -out cert"],
    "PKCS#7 labelled as a certificate": [CHAIN, AS_IS, f"{P7B} | sed s/PKCS7/CERTIFICATE/ > cert"],
    "a compressed point": [curve("P-256"), f"{SEC1} -conv_form compressed", CERT],
    "PKCS#12 under PBES2 with 3DES": [pkcs12("-keypbe des-ede3-cbc -certpbe des-ede3-cbc")],
    "PKCS#7 in DER": [CHAIN, AS_IS, f"{P7B} -outform DER -out cert"],
    "two keys in PEM": [CHAIN, "cat ca.key ca.pem key.pem crt.pem > given", CERT],
    "PKCS#12": [pkcs12()],
    "PKCS#12 with a chain": [CHAIN, pkcs12("-certfile ca.pem")],
    "PKCS#12 as Windows writes it": [pkcs12("-keypbe PBE-SHA1-3DES -certpbe PBE-SHA1-3DES -macalg sha1")],
    "PKCS#12 under RC2": [pkcs12("-legacy")],
    "PKCS#12 without a MAC": [pkcs12("-nomac")],
    "PKCS#12 without a password": [pkcs12().replace("pass:secret", "pass:")],
    "PKCS#12 without its certificate": [pkcs12("-nocerts"), CERT],
    "PKCS#12 from keytool": [java("PKCS12", algorithm="EC")],
}

CONVERT = {
    "JKS": ([java("JKS")], r"Java keystore \(JKS\)"),
    "JCEKS": ([java("JCEKS")], r"Java keystore \(JCEKS\)"),
    **{it: ([traditional(it), CERT], "OpenSSL's old way") for it in ["-aes256", "-des3", "-des"]},
    **{
        it: ([pkcs8(f"{it} {LEGACY}"), CERT], "PKCS#8 key is encrypted with a cipher")
        for it in ["-v1 PBE-MD5-DES", "-v1 PBE-SHA1-RC4-128", "-v1 PBE-SHA1-2DES", "-v2 camellia256", "-v2 rc2"]
    },
    **{
        it: ([pkcs12(f"-legacy {it}")], "PKCS#12 store has a cipher")
        for it in ["-keypbe PBE-SHA1-RC2-128", "-certpbe camellia-256-cbc", "-macalg md5"]
    },
    "PVK": ([f"openssl rsa {LEGACY} -in key.pem -outform PVK -passout pass:secret -out given", CERT], "PVK"),
    "OpenSSH": ([AS_IS, "chmod 600 given", "ssh-keygen -p -N secret -f given", CERT], "OpenSSH private key"),
    "PuTTY": (["openssl rsa -traditional -in key.pem -out old", "puttygen old -o given", CERT], "PuTTY"),
}

REFUSE = {
    **{it: ([curve(it), AS_IS], f"curve {it},.*keygen") for it in ["P-192", "P-224", "K-283", "B-571", "secp256k1", "brainpoolP256r1"]},
    "P-224 as SEC 1": ([curve("P-224"), SEC1], "curve P-224"),
    "Ed25519": ([new("ed25519"), AS_IS], "an Ed25519 key.*keygen"),
    "Ed448 in PKCS#12": ([new("ed448"), pkcs12()], "an Ed448 key"),
    "Ed25519 for OpenSSH": (["ssh-keygen -t ed25519 -N '' -f given"], "Ed25519 key for OpenSSH"),
    "DSA": ([java("PKCS12", algorithm="DSA")], "a DSA key"),
    "RSA-PSS": ([new("rsa-pss"), AS_IS], "restricted to PSS"),
    "a short key": ([new("rsa:1024"), AS_IS], "RSA key of 1024 bits"),
    "PKCS#7": ([CHAIN, f"{P7B} -outform DER -out given", CERT], r"given: this is a PKCS#7 file \(.p7b\).*openssl pkcs7"),
    "a certificate": (["cp crt.pem given"], "only certificates"),
    "a public key": (["openssl pkey -in key.pem -pubout -out given"], "but a public key"),
    "a request": ([AS_IS, "openssl req -new -key key.pem -subj /CN=a -out cert"], "cert: .*has a certificate request"),
    "another's certificate": ([CHAIN, pkcs12(), "cp ca.pem cert"], "cert: the certificate is not this key's"),
    "a locked key beside another": ([CHAIN, traditional("-aes256"), "cat ca.key ca.pem > cert"], "given: .*old way"),
    "PEM cut short": (["head -n 9 key.pem > given"], "damaged"),
    "PKCS#12 cut short": ([pkcs12(), "truncate -s 900 given"], "cut short"),
    "nothing": ([": > given"], "no key or certificate"),
    "too much": (["truncate -s 2M given"], "1 MiB"),
}


class Signatures(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.start = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        line = f"{new('rsa:2048')} && {ENTENTE} init ws.entente --example scholarship"
        subprocess.run(line, shell=True, cwd=cls.start, capture_output=True, check=True)

    def run_line(self, line, password="secret"):
        """With no terminal, a tool that asks for a password reads its input."""
        return subprocess.run(
            line,
            shell=True,
            cwd=self.folder,
            env={**os.environ, "ENTENTE_KEY_PASSWORD": password, "SSH_ASKPASS_REQUIRE": "never"},
            input="secret\n" * 6,
            start_new_session=True,
            capture_output=True,
            text=True,
            timeout=120,
            check=False,
        )

    def succeed(self, line):
        done = self.run_line(line)
        self.assertEqual(done.returncode, 0, f"{line}\n{done.stderr}")
        return done.stdout

    def make(self, commands):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(self.start, self.folder, dirs_exist_ok=True)
        for line in commands:
            self.succeed(line)

    def propose(self, key="given"):
        cert = " --cert cert" if (self.folder / "cert").exists() else ""
        return f"{ENTENTE} propose ws.entente --outbound DHE --in-force --out p.xml --key {key}{cert}"

    def refusal(self, line, pattern):
        done = self.run_line(line)
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertRegex(done.stderr, f"(?s){pattern}")
        self.assertNotIn("password is wrong", done.stderr)
        return done.stderr

    def follow(self, refusal):
        """Runs the command that it gives."""
        return self.succeed(re.search("`([^`]*)`", refusal)[1].replace("ALIAS", "peer"))

    def assert_signs(self, key="given", trusted="crt.pem"):
        self.succeed(self.propose(key))
        sent = self.folder / "p.xml"
        certificate = "".join((self.folder / trusted).read_text().split("CERTIFICATE-----")[1].split())
        self.assertIn(certificate.removesuffix("-----END"), sent.read_text())
        root = "ca.pem" if (self.folder / "ca.pem").exists() else trusted
        verify = f"xmlsec1 --verify --trusted-pem {root} p.xml"
        self.succeed(verify)
        sent.write_text(sent.read_text().replace("cashier", "director"))
        self.assertNotEqual(self.run_line(verify).returncode, 0)

    def test_these_sign_what_xmlsec1_verifies(self):
        for kind, commands in SIGN.items():
            with self.subTest(kind):
                self.make(commands)
                if "secret" in "".join(commands):
                    self.assertIn("password is wrong", self.run_line(self.propose(), "other").stderr)
                self.assert_signs()

    def test_these_sign_after_the_command_that_their_message_gives(self):
        for kind, (commands, pattern) in CONVERT.items():
            with self.subTest(kind):
                self.make([*commands, '''mv given "Zoé's key"'''])
                self.follow(self.refusal(self.propose('''"Zoé's key"'''), pattern))
                self.assert_signs("*.converted.*")

    def test_these_are_named_for_what_they_are(self):
        for kind, (commands, pattern) in REFUSE.items():
            with self.subTest(kind):
                self.make(commands)
                self.refusal(self.propose(), pattern)

    def test_a_key_with_explicit_parameters_is_converted_with_a_new_certificate(self):
        self.make([f"{curve('P-256')} -pkeyopt ec_param_enc:explicit", "cat key.pem crt.pem > given"])
        self.follow(self.refusal(self.propose(), "explicit curve parameters"))
        self.assert_signs("given.converted.pem", "given.converted.pem")

    def test_a_key_without_a_usable_certificate_is_given_one(self):
        long_serial = f"{new('rsa:2048')} -set_serial 0x{'7f' * 30}"
        for commands, why in [([AS_IS], "certificate is missing"), ([long_serial, AS_IS, CERT], "RFC 5280")]:
            with self.subTest(why):
                self.make(commands)
                self.follow(self.refusal(self.propose(), why))
                self.succeed("mv given.self-signed.pem cert")
                self.assert_signs(trusted="cert")

    def test_a_certificate_chooses_between_the_keys_of_a_store(self):
        for chosen in ["given.chosen.pem", "b.pem"]:
            with self.subTest(chosen):
                self.make([java("PKCS12", "a", crt="cert.pem"), java("PKCS12", "b", "EC", "b.pem")])
                self.follow(self.refusal(self.propose(), r"several keys here: a \(CN=a\).* b \(CN=b\)"))
                self.succeed(f"cp {chosen} cert")
                self.assert_signs(trusted="cert")

    def test_a_bundle_is_verified_against_the_signer_in_a_chain_or_a_store(self):
        authority = new("rsa:2048", "ca.key", "ca.pem", "ca")
        self.make([authority, f"{curve('P-384')} -CA ca.pem -CAkey ca.key"])
        self.succeed(f"{ENTENTE} bundle export ws.entente --key key.pem --cert crt.pem --out b.zip")
        verify = f"{ENTENTE} bundle verify b.zip --cert given"
        for line in ["cat ca.pem crt.pem > given", f"{P7B} -out given", f"{P7B} -outform DER -out given"]:
            self.succeed(f"{line} && {verify}")
        jks = f"keytool -importcert -alias peer -file crt.pem -keystore given -storetype JKS {STORE}"
        for line, kind in [(pkcs12("-certfile ca.pem"), "PKCS#12"), (jks, "JKS")]:
            self.succeed(f"rm given* && {line}")
            self.follow(self.refusal(verify, f"{kind}.*and no certificate"))
            self.succeed(f"{verify}.converted.pem")
        self.succeed(f"{new('rsa:2048')} && {P7B} -out given")
        self.assertIn("CN = peer", self.follow(self.refusal(verify, "several unrelated")).replace("CN=", "CN = "))
