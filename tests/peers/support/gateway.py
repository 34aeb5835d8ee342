"""A gateway on loopback, small services behind it, and zeep as its client."""

import http.server
import json
import os
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

import requests
import zeep
from lxml import etree

ENTENTE = Path(os.environ["ENTENTE"]).resolve()
TRUST = "http://docs.oasis-open.org/ws-sx/ws-trust/200512"
WSS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss"
SECURITY = f"{WSS}-wssecurity-secext-1.0.xsd"
UTILITY = f"{WSS}-wssecurity-utility-1.0.xsd"
SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
SAML_2 = "urn:oasis:names:tc:SAML:2.0:assertion"
SAML_1 = "urn:oasis:names:tc:SAML:1.0:assertion"

SERVICE_WSDL = """<definitions targetNamespace="urn:test" xmlns:t="urn:test"
  xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/"
  xmlns:x="http://www.w3.org/2001/XMLSchema">
<types><x:schema targetNamespace="urn:test">
  <x:element name="{action}" type="x:string"/><x:element name="answer" type="x:string"/>
</x:schema></types>
<message name="in"><part name="p" element="t:{action}"/></message>
<message name="out"><part name="p" element="t:answer"/></message>
<portType name="T"><operation name="{action}">
  <input message="t:in"/><output message="t:out"/></operation></portType>
<binding name="B" type="t:T"><s:binding transport="http://schemas.xmlsoap.org/soap/http"/>
  <operation name="{action}"><s:operation soapAction="urn:test:{action}"/>
  <input><s:body use="literal"/></input><output><s:body use="literal"/></output></operation></binding>
<service name="S"><port name="P" binding="t:B"><s:address location="{url}"/></port></service>
</definitions>"""


def security(*tokens):
    return etree.fromstring(f'<o:Security xmlns:o="{SECURITY}">{"".join(tokens)}</o:Security>')


def envelope(header, body):
    return (
        f'<s:Envelope xmlns:s="{SOAP}"><s:Header><o:Security xmlns:o="{SECURITY}">{header}'
        f"</o:Security></s:Header><s:Body>{body}</s:Body></s:Envelope>"
    )


def parameters(kind, address, *further):
    """The children of a RequestSecurityToken."""
    scope = (
        '<AppliesTo xmlns="http://schemas.xmlsoap.org/ws/2004/09/policy"><EndpointReference '
        f'xmlns="http://www.w3.org/2005/08/addressing"><Address>{address}</Address>'
        "</EndpointReference></AppliesTo>"
    )
    return [trust("RequestType", f"{TRUST}/{kind}"), *([scope] if address else []), *further]


def trust(name, content):
    return f'<t:{name} xmlns:t="{TRUST}">{content}</t:{name}>'


def token_in(element):
    found = next(element.iter(f"{{{SAML_2}}}Assertion", f"{{{SAML_1}}}Assertion"))
    return etree.tostring(found, encoding="unicode", with_tail=False)


def values_of(token):
    return [node.text for node in etree.fromstring(token).iter("{*}AttributeValue")]


class GatewayTest(unittest.TestCase):
    """Each test has a folder with `ws.entente`; `serve` starts its gateway."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.http = self.enterContext(requests.Session())
        self.http.trust_env = False
        self.delivered = []

    def tool(self, *words, status=0):
        done = subprocess.run(words, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, f"{words}\n{done.stderr}")
        return done.stdout

    def entente(self, line):
        return self.tool(ENTENTE, *line.split()).strip()

    def serve(self, example=None, flags=""):
        if example:
            self.entente(f"init ws.entente --example {example}")
        line = f"serve ws.entente --keys keys --listen 127.0.0.1:0 {flags}"
        with open(self.folder / "stderr", "w") as stderr:
            process = subprocess.Popen(
                [ENTENTE, *line.split()], cwd=self.folder, stdout=subprocess.PIPE, stderr=stderr
            )
        self.process = self.enterContext(process)
        self.addCleanup(process.kill)
        self.url = process.stdout.readline().decode().split()[-1]

    def first(self, flags):
        return self.entente(f"token issue ws.entente --keys keys {flags}")

    def last_entry(self):
        return json.loads(self.entente("audit ws.entente -n 1 --json"))["entries"][0]

    def client(self, path, port="Soap11"):
        transport = zeep.Transport(session=self.http)
        return zeep.Client(f"{self.url}{path}?wsdl", transport=transport).bind(None, port)

    def issue(self, path, token, address, *further, port="Soap11"):
        children = [etree.fromstring(it) for it in parameters("Issue", address, *further)]
        reply = self.client(path, port).Issue(_value_1=children, _soapheaders=[security(token)])
        wrapper = next(it for it in reply[0]._value_1 if it.tag.endswith("RequestedSecurityToken"))
        return token_in(wrapper)

    def call(self, service, action, token):
        """Calls a service through its enforcement point."""
        wsdl = self.folder / f"{action}-{threading.get_ident()}.wsdl"
        wsdl.write_text(SERVICE_WSDL.format(action=action, url=f"{self.url}/services/{service}"))
        client = zeep.Client(str(wsdl), transport=zeep.Transport(session=self.http))
        return client.service[action]("please", _soapheaders=[security(token)])

    def post(self, path, text, **headers):
        headers = {"Content-Type": "text/xml", **headers}
        return self.http.post(self.url + path, data=text.encode(), headers=headers, timeout=60)

    def run_service(self, service, answer, flags=""):
        """`answer` is given the token that the enforcement point passed on."""
        delivered = self.delivered

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                request = etree.fromstring(self.rfile.read(int(self.headers["Content-Length"])))
                delivered.append(service)
                try:
                    text = answer(token_in(request))
                except zeep.exceptions.Fault:
                    text = f"{service} was refused"
                self.send_response(200)
                self.send_header("Content-Type", "text/xml")
                self.end_headers()
                body = f'<Body><answer xmlns="urn:test">{text}</answer></Body>'
                self.wfile.write(f'<Envelope xmlns="{SOAP}">{body}</Envelope>'.encode())

            def log_message(self, *_):
                pass

        server = self.enterContext(http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.shutdown)
        self.entente(f"upstream ws.entente {service} http://127.0.0.1:{server.server_port}/ {flags}")

    def assert_signed(self, text, party):
        """xmlsec1 verifies it with that party's certificate alone, and not once it is changed."""
        ids = ["--id-attr:ID", "Assertion", "--id-attr:AssertionID", "Assertion"]
        ids += ["--id-attr:ID", "EntityDescriptor"]
        verify = ["xmlsec1", "--verify", *ids, "--trusted-pem", f"keys/{party}/cert.pem", "it.xml"]
        (self.folder / "it.xml").write_text(text)
        self.tool(*verify)
        (self.folder / "it.xml").write_text(text.replace("><", "> <", 1).replace("ICV", "X"))
        self.tool(*verify, status=1)
