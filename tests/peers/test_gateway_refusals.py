"""What the gateway must not take. xmlsec1 signs the holder-of-key messages."""

import re
from datetime import datetime, timedelta, timezone
from pathlib import Path

import zeep
from support.gateway import TRUST, UTILITY, GatewayTest, envelope, parameters, trust

HELLO = Path(__file__).resolve().parents[2] / "fixtures" / "examples" / "hello"
ENDPOINT = "http://iug.net/services/HelloService"
NAME = '<name xmlns="http://iug.net/hello">Claire</name>'
DSIG = "http://www.w3.org/2000/09/xmldsig#"
EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#"


def request(header, address, *further):
    children = "".join(parameters("Issue", address, *further))
    return envelope(header, trust("RequestSecurityToken", children))


class Refusals(GatewayTest):
    def assert_refused(self, reply, why):
        self.assertIn(":Fault", reply.text)
        self.assertNotRegex(reply.text, "Assertion|role|teacher|financ")
        self.assertIn(why, self.last_entry()["detail"])

    def test_tokens_that_are_not_as_their_issuer_signed_them(self):
        self.serve("scholarship")
        token = self.first("--user UTS/oumar")
        raised = token.replace("accounting-secretary", "financial")
        unsigned = re.sub("<ds:Signature .*</ds:Signature>", "", raised)
        twin = re.sub(' ID="_', ' ID="_other', unsigned)
        hidden = raised.replace("</ds:Signature>", f"<ds:Object>{token}</ds:Object></ds:Signature>")
        stranger = self.entente("token issue ws.entente --user UTS/fanta --keys other-keys")
        self.assertEqual(self.post("/sts", request(token, "CUS")).status_code, 200)
        for header, why in [
            (raised, "changed, unsigned or a stranger's"),
            (unsigned, "changed, unsigned or a stranger's"),
            (stranger, "changed, unsigned or a stranger's"),
            (token.replace("uts.example/sts", "dhe.example/sts"), "a stranger's"),
            (self.first("--user UTS/fanta --audience urn:another"), "is not addressed to"),
            (token + twin, "several assertions"),
            (twin + token, "several assertions"),
            (hidden, "several assertions"),
            (f"<Wrapper>{token}</Wrapper>", "not directly in the Security header"),
            ("", "no SAML assertion"),
        ]:
            with self.subTest(why):
                self.assert_refused(self.post("/sts", request(header, "CUS")), why)
        self.assert_refused(self.post("/sts", "<!DOCTYPE a>" + request(token, "CUS")), "no DTD")

        # A comment is no part of what is signed, so it must not cut a value short.
        commented = token.replace("accounting-secretary", "accounting<!---->-secretary")
        self.assertIn("finance-secretary", self.post("/sts", request(commented, "CUS")).text)

    def signed(self, token, body, parts=("body", "stamp"), key="holder", age=0):
        created = datetime.now(timezone.utc) - timedelta(minutes=age)
        stamp = (
            f'<u:Timestamp xmlns:u="{UTILITY}" u:Id="stamp">'
            f"<u:Created>{created:%Y-%m-%dT%H:%M:%SZ}</u:Created></u:Timestamp>"
        )
        references = "".join(
            f'<Reference URI="#{part}"><Transforms><Transform Algorithm="{EXCLUSIVE}"/></Transforms>'
            '<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue/></Reference>'
            for part in parts
        )
        signature = (
            f'<Signature xmlns="{DSIG}"><SignedInfo><CanonicalizationMethod Algorithm="{EXCLUSIVE}"/>'
            '<SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/>'
            f"{references}</SignedInfo><SignatureValue/></Signature>"
        )
        message = envelope(stamp + signature + token, body)
        message = message.replace("<s:Body>", f'<s:Body xmlns:u="{UTILITY}" u:Id="body">')
        (self.folder / "message.xml").write_text(message)
        ids = ["--id-attr:Id", "Body", "--id-attr:Id", "Timestamp"]
        return self.tool("xmlsec1", "--sign", *ids, "--privkey-pem", f"{key}/key.pem", "message.xml")

    def test_hello_takes_only_a_holder_of_key_token_in_a_message_that_its_key_signed(self):
        self.serve("hello")
        self.run_service("IUG/HelloService", lambda token: "hello")
        for key in ["holder", "thief"]:
            self.entente(f"keygen --out {key} --name {key}")
        certificate = "".join((self.folder / "holder/cert.pem").read_text().splitlines()[1:-1])
        info = f"<X509Data><X509Certificate>{certificate}</X509Certificate></X509Data>"
        public_key = trust("KeyType", f"{TRUST}/PublicKey")
        use_key = trust("UseKey", f'<KeyInfo xmlns="{DSIG}">{info}</KeyInfo>')
        home, path = self.first("--user Partner/claire"), "/services/IUG/HelloService"
        token = self.issue("/sts", home, ENDPOINT, public_key, use_key)
        self.assert_signed(token, "federation")

        good = self.signed(token, NAME)
        self.assertIn("hello", self.post(path, good, SOAPAction='"http://iug.net/hello/hello"').text)
        moved = good.replace("</s:Header>", f"<Aside>{re.search('<s:Body.*</s:Body>', good)[0]}</Aside></s:Header>")
        for message, why in [
            (envelope(self.issue("/sts", home, ENDPOINT), NAME), "demands a holder-of-key token"),
            (envelope(token, NAME), "has no timestamp"),
            (self.signed(token, NAME, key="thief"), "has not signed the message"),
            (self.signed(token, NAME, parts=["stamp"]), "does not cover the Body"),
            (self.signed(token, NAME, parts=["body"]), "does not cover the Timestamp"),
            (self.signed(token, NAME, age=10), "not current"),
            (good.replace("Claire", "Hugo"), "does not cover the Body"),
            ("Hugo".join(moved.rsplit("Claire", 1)), "does not cover the Body"),
            (self.signed(token, '<other xmlns="http://iug.net/hello"/>'), "no single operation"),
        ]:
            with self.subTest(why):
                self.assert_refused(self.post(path, message), why)
        self.assert_refused(self.post(path, good, SOAPAction="urn:other"), "the action says `urn:other`")
        self.assert_refused(self.post("/domains/IUG/sts", request(token, ENDPOINT)), "has no timestamp")
        self.assert_refused(self.post(path, good), "a replay")
        self.assert_refused(self.post(path, good.replace("<s:Header>", "<s:Header> ")), "a replay")
        self.assertEqual(len(self.delivered), 1)
        self.assertIn("hello", self.post(path, self.signed(token, NAME, age=1)).text)

        asked = trust("RequestSecurityToken", "".join(parameters("Issue", ENDPOINT)))
        asked = self.signed(token, asked)
        self.assertIn("cm:holder-of-key", self.post("/domains/IUG/sts", asked).text)
        self.assert_refused(self.post("/domains/IUG/sts", asked), "a replay")

    def test_tokens_are_signed_on_each_curve_and_only_the_signer_of_a_chain_is_trusted(self):
        def make(folder, curve, *further):
            (self.folder / folder).mkdir(parents=True)
            line = f"openssl req -x509 -nodes -subj /CN={curve} -newkey ec -pkeyopt ec_paramgen_curve:{curve}"
            self.tool(*line.split(), "-keyout", f"{folder}/key.pem", "-out", f"{folder}/cert.pem", *further)

        root = "other/domains/CUS"
        make(root, "prime256v1")
        make("keys/domains/CUS", "P-256", "-CA", f"{root}/cert.pem", "-CAkey", f"{root}/key.pem")
        make("keys/domains/UTS", "P-384")
        make("keys/federation", "P-521")
        chain = self.folder / "keys/domains/CUS/cert.pem"
        chain.write_text((self.folder / root / "cert.pem").read_text() + chain.read_text())
        self.serve("scholarship")
        home = self.first("--user UTS/fanta")
        self.assert_signed(home, "domains/UTS")
        federated = self.issue("/sts", home, "CUS")
        self.assert_signed(federated, "federation")
        self.issue("/domains/CUS/sts", federated, "CUS/scholarshipService")
        self.issue("/sts", self.first("--user CUS/moussa"), "UTS")
        by_root = self.entente("token issue ws.entente --user CUS/moussa --keys other")
        self.assert_refused(self.post("/sts", request(by_root, "UTS")), "a stranger's")

    def test_an_issuer_whose_certificate_has_an_overlong_serial_number_is_trusted(self):
        self.entente("init ws.entente --example scholarship")
        token = self.entente("token issue ws.entente --user UTS/fanta --keys other")
        (self.folder / "keys/domains/UTS").mkdir(parents=True)
        line = "openssl req -x509 -subj /CN=UTS -key other/domains/UTS/key.pem -out keys/domains/UTS/cert.pem"
        self.tool(*line.split(), "-set_serial", "0x" + "7f" * 30)
        self.serve()
        self.assertIn("finance-assistant", self.issue("/sts", token, "CUS"))

    def serve_hello_with(self, edit):
        (self.folder / "HelloService.wsdl").write_text(edit((HELLO / "HelloService.wsdl").read_text()))
        (self.folder / "fed.toml").write_text((HELLO / "federation.toml").read_text())
        self.entente("init ws.entente --from fed.toml")
        self.serve()

    def test_a_symmetric_key_is_named_at_start_up_and_gets_a_fault(self):
        self.serve_hello_with(lambda wsdl: wsdl.replace("/PublicKey", "/SymmetricKey"))
        self.assertRegex((self.folder / "stderr").read_text(), "SymmetricKey.*IUG/HelloService")
        symmetric = trust("KeyType", f"{TRUST}/SymmetricKey")
        for asked in [symmetric, trust("SecondaryParameters", symmetric)]:
            with self.assertRaisesRegex(zeep.exceptions.Fault, "SymmetricKey is not supported"):
                self.issue("/sts", self.first("--user Partner/claire"), ENDPOINT, asked)

    def test_each_port_has_its_own_demands_and_its_own_upstream(self):
        def with_open_port(wsdl):
            binding = re.search("(?s)<binding .*</binding>", wsdl)[0]
            bare = re.sub("<wsp:PolicyReference[^>]*>", "", binding).replace("HelloBinding", "Open")
            port = '<port name="OpenPort" binding="tns:Open"><soap:address location="urn:open"/></port>'
            wsdl = wsdl.replace(binding, binding + bare).replace("</service>", port + "</service>")
            return wsdl.replace("/PublicKey", "/Bearer")

        self.serve_hello_with(with_open_port)
        self.run_service("IUG/HelloService", lambda token: "guarded", "--port HelloPort")
        noor = envelope(self.issue("/sts", self.first("--user Partner/noor"), ENDPOINT), NAME)
        path = "/services/IUG/HelloService"
        self.assert_refused(self.post(path, noor), "must end in a port")
        self.assert_refused(self.post(f"{path}/HelloPort", noor), "attributes/country")
        self.assert_refused(self.post(f"{path}/OpenPort", noor), "no upstream is set")
        self.run_service("IUG/HelloService", lambda token: "open", "--port OpenPort")
        self.assertIn(">open<", self.post(f"{path}/OpenPort", noor).text)
