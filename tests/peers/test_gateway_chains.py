"""zeep drives whole chains through the gateway, and xmlsec1 verifies each kind of token."""

import base64

import zeep
from support.gateway import SAML_1, TRUST, GatewayTest, parameters, security, trust, values_of
from lxml import etree


def acting_for(token):
    return f'<ActAs xmlns="http://docs.oasis-open.org/ws-sx/ws-trust/200802">{token}</ActAs>'


class Chains(GatewayTest):
    def test_the_scholarship_chain_over_both_soap_versions(self):
        self.serve("scholarship")
        service = "CUS/scholarshipService"
        self.run_service(service, lambda token: f"codes for {values_of(token)[0]}")
        home = self.first("--user UTS/fanta")
        self.assert_signed(home, "domains/UTS")
        for port in ["Soap11", "Soap12"]:
            federated = self.issue("/sts", home, "https://cus.example/sts", port=port)
            self.assertEqual(values_of(federated), ["finance-assistant"])
            own = self.issue("/domains/CUS/sts", federated, service, port=port)
            self.assertEqual(values_of(own), ["accounting-officer"])
            for token in [own, federated]:
                answer = self.call(service, "getCodes", token)
                self.assertEqual(answer, "codes for accounting-officer")
            with self.assertRaisesRegex(zeep.exceptions.Fault, "No token is issued"):
                self.issue("/sts", home, "urn:nobody", port=port)
        self.assert_signed(federated, "federation")
        self.assert_signed(own, "domains/CUS")

        with self.assertRaises(zeep.exceptions.Fault) as refused:
            self.call(service, "allocate", own)
        entry = self.last_entry()
        self.assertEqual(refused.exception.message, f"Access is denied. (Log entry {entry['number']}.)")
        self.assertIn("holds role=accounting-officer; no permit rule is met", entry["detail"])
        self.assertEqual(len(self.delivered), 4)

    def test_the_clinics_three_hops(self):
        self.serve("clinic")

        def calling(caller, callee):
            credential = self.first(f"--service {caller}")
            [own, theirs] = [f"/domains/{name.split('/')[0]}/sts" for name in (caller, callee)]

            def answer(requester):
                for_partner = self.issue(own, credential, callee, acting_for(requester))
                return self.call(callee, "read", self.issue(theirs, for_partner, callee))

            self.run_service(caller, answer)

        calling("cm/caseReview", "la/testResults")
        calling("la/testResults", "ph/history")
        self.run_service("ph/history", lambda token: f"history for {values_of(token)[0]}")

        def review(user):
            token = self.issue("/domains/cm/sts", self.first(f"--user {user}"), "cm/caseReview")
            return self.call("cm/caseReview", "read", token)

        self.assertEqual(review("cm/david"), "history for ph_reader")
        self.assertEqual(review("cm/eve"), "la/testResults was refused")
        self.assertEqual(self.delivered.count("ph/history"), 1)

    def test_saml_1_1_tokens_are_issued_taken_and_validated(self):
        self.serve("scholarship")
        old = trust("TokenType", SAML_1)
        for user, values in [("fanta", ["accounting-officer"]), ("sira", [])]:
            federated = self.issue("/sts", self.first(f"--user UTS/{user} --saml11"), "CUS", old)
            own = self.issue("/domains/CUS/sts", federated, "CUS/scholarshipService", old)
            self.assertEqual(etree.fromstring(own).tag, f"{{{SAML_1}}}Assertion")
            self.assertEqual(values_of(own), values)
            self.assert_signed(own, "domains/CUS")
        for path, status in [("/domains/CUS/sts", "valid"), ("/domains/DHE/sts", "invalid")]:
            children = parameters("Validate", None, trust("ValidateTarget", federated))
            reply = self.client(path).Validate(_value_1=[etree.fromstring(it) for it in children])
            self.assertEqual(reply._value_1[1][0].text, f"{TRUST}/status/{status}")

    def test_an_authorization_token_lets_a_borrower_in_until_the_loan_is_revoked(self):
        self.entente("init supply.entente --example supply")
        self.entente("export supply.entente --format toml --out .")
        description = self.folder / "federation.toml"
        description.write_text(description.read_text().replace("2027-12-31", "2999-12-31"))
        self.entente("init ws.entente --from federation.toml")
        self.serve()
        self.run_service("chips/orders", lambda token: "placed")
        loans, bea = self.client("/domains/maker/authorization"), self.first("--user maker/bea")
        loan = {"To": "paul", "Service": "chips/orders"}
        loans.Lend(**loan, Until="2999-01-01", _soapheaders=[security(bea)])
        kind = trust("TokenType", "urn:entente:gateway:authorization")
        token = self.issue("/domains/maker/sts", self.first("--user maker/paul"), "chips/orders", kind)
        self.assert_signed(token, "domains/maker")
        self.assertEqual(self.call("chips/orders", "place", token), "placed")
        number = etree.fromstring(token).get("ID")
        self.assertRegex(self.entente(f"audit ws.entente --token {number}"), "(?s)maker/paul.*loan")

        loans.Revoke(**loan, _soapheaders=[security(bea)])
        self.assertRaises(zeep.exceptions.Fault, self.call, "chips/orders", "place", token)
        self.assertIn("through the gateway", self.entente("log ws.entente"))

    def test_a_service_asks_for_decisions_with_its_conditions(self):
        self.serve("streaming")
        for_media = self.first("--user mobile/ben --audience media")
        token = self.issue("/domains/media/sts", for_media, "media/content")

        def decision(asker, **further):
            return self.client("/domains/media/authorization").AuthorizationDecision(
                Service={"_value_1": "media/content", "action": "stream"},
                Credential={"_value_1": etree.fromstring(token)},
                _soapheaders=[security(asker)],
                **further,
            )["Decision"]

        content = self.first("--service media/content")
        self.assert_signed(content, "domains/media")
        self.assertEqual(decision(content, Condition=["load=40"], Certificate=base64.b64encode(b"x")), "Permit")
        self.assertEqual(decision(content, Condition=["load=80"]), "Deny")
        self.assertEqual(decision(content), "Deny")
        unsigned = {"_value_1": etree.fromstring("<membership>VIP</membership>")}
        self.assertEqual(decision(content, Condition=["load=40"], Profile=unsigned), "Deny")
        self.assertRaises(zeep.exceptions.Fault, decision, content, Condition=["membership=VIP"])
        for other in [for_media, self.first("--service media/qos")]:
            self.assertRaises(zeep.exceptions.Fault, decision, other, Condition=["load=40"])

    def test_discovery_over_tls_serves_what_is_published_and_signed_metadata(self):
        self.tool(
            *"openssl req -x509 -nodes -newkey rsa:2048 -days 2 -subj /CN=gateway".split(),
            *"-addext subjectAltName=IP:127.0.0.1 -keyout tls.key -out tls.pem".split(),
        )
        self.serve("hello", "--tls-cert tls.pem --tls-key tls.key")
        self.http.verify = str(self.folder / "tls.pem")

        def found(query):
            return self.http.get(f"{self.url}/registry{query}").json()["services"]

        self.assertTrue(self.url.startswith("https://"))
        self.assertEqual(found(""), [])
        self.entente("publish ws.entente --all")
        self.assertEqual([found("?attribute=role"), found("?domain=Nobody")], [[], []])
        [hello] = found("?attribute=subject-function&operation=hel")
        contract = self.http.get(self.url + hello["files"][0]).text
        self.assertIn("subject-function", contract)
        self.assertNotIn("schemas.iug.net", contract)
        metadata = self.http.get(f"{self.url}/FederationMetadata/2007-06/FederationMetadata.xml")
        self.assert_signed(metadata.text, "federation")
        self.entente("withdraw ws.entente IUG/HelloService")
        self.assertEqual(self.http.get(self.url + hello["files"][0]).status_code, 404)
