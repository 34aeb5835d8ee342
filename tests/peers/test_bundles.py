"""Other people's tools take a bundle as it is: xmlsec1 its signature, xmllint its documents."""

import hashlib
import os
import re
import shutil
import subprocess
import tempfile
import unittest
import xml.etree.ElementTree as ET
import zipfile
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote

ENTENTE = Path(os.environ["ENTENTE"]).resolve()
SCHEMAS = Path(__file__).resolve().parents[3] / "shared" / "corpus" / "schemas"
CONTRACT = "contracts/IUG/HelloService/HelloService.wsdl"


class Links(HTMLParser):
    def __init__(self):
        super().__init__()
        self.found = []

    def handle_starttag(self, _tag, attributes):
        self.found += [value for key, value in attributes if key in ("href", "src")]


class Bundle(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for line in [
            "init ws.entente --example hello",
            "keygen --out keys --name ICV",
            "publish ws.entente --all",
            "bundle export ws.entente --out bundle.zip --key keys/key.pem --cert keys/cert.pem",
        ]:
            self.succeed(ENTENTE, *line.split())
        with zipfile.ZipFile(self.folder / "bundle.zip") as archive:
            self.names = archive.namelist()
            archive.extractall(self.folder)

    def run_tool(self, *words):
        return subprocess.run(words, cwd=self.folder, capture_output=True, text=True, check=False)

    def succeed(self, *words):
        done = self.run_tool(*words)
        self.assertEqual(done.returncode, 0, f"{words}\n{done.stderr}")

    def test_xmlsec1_verifies_the_manifest_which_lists_every_other_file(self):
        verify = ["xmlsec1", "--verify", "--trusted-pem", "keys/cert.pem", "manifest.xml"]
        self.succeed(*verify)
        manifest = self.folder / "manifest.xml"
        listed = ET.parse(manifest).iter("{urn:entente:bundle}file")
        self.assertEqual(
            {file.get("path"): file.get("sha256") for file in listed},
            {
                name: hashlib.sha256((self.folder / name).read_bytes()).hexdigest()
                for name in self.names
                if name != "manifest.xml"
            },
        )
        manifest.write_text(manifest.read_text().replace('version="1"', 'version="2"'))
        self.assertNotEqual(self.run_tool(*verify).returncode, 0)

    def test_the_catalogue_links_to_every_file_and_to_nothing_outside(self):
        links = Links()
        links.feed((self.folder / "index.html").read_text())
        files = {unquote(link) for link in links.found if not link.startswith("#")}
        self.assertEqual(files, set(self.names) - {"index.html"})

    def test_the_dialects_schema_takes_the_promoted_claims_and_no_other(self):
        contract = ET.parse(self.folder / CONTRACT)
        claims = [node for node in contract.iter() if node.tag.endswith("}ClaimType")]
        self.assertEqual(len(claims), 3)
        validate = ["xmllint", "--nonet", "--noout", "--schema", "dialect.xsd", "claim.xml"]
        for claim in claims:
            ET.ElementTree(claim).write(self.folder / "claim.xml")
            self.succeed(*validate)
        claims[0].set("Uri", "urn:another")
        ET.ElementTree(claims[0]).write(self.folder / "claim.xml")
        self.assertNotEqual(self.run_tool(*validate).returncode, 0)

    @unittest.skipUnless(SCHEMAS.is_dir() or os.environ.get("ENTENTE_NEEDS_CORPUS"), "the corpus is absent")
    def test_the_metadata_and_the_uddi_entries_are_valid(self):
        # The official schemas name each other by address, and not always by the same name.
        shutil.copytree(SCHEMAS, self.folder / "schemas", copy_function=shutil.copyfile)
        for schema in (self.folder / "schemas").iterdir():
            local = rb"""schemaLocation=\1\3\1"""
            address = rb"""schemaLocation=(["'])([^"' ]*/|sstc-)([^"' /]*)\1"""
            schema.write_bytes(re.sub(address, local, schema.read_bytes()))
        for schema, document in [
            ("ws-federation.xsd", "FederationMetadata.xml"),
            ("uddi_v3.xsd", "uddi/save_tModel.xml"),
            ("uddi_v3.xsd", "uddi/save_business.xml"),
        ]:
            self.succeed("xmllint", "--nonet", "--noout", "--schema", f"schemas/{schema}", document)

    def test_the_uddi_services_refer_to_the_models_beside_them(self):
        def keys(path, name):
            nodes = ET.parse(self.folder / path).iter(f"{{urn:uddi-org:api_v3}}{name}")
            return {node.get("tModelKey") for node in nodes}

        used = keys("uddi/save_business.xml", "tModelInstanceInfo")
        self.assertEqual(len(used), 2)
        self.assertLess(used, keys("uddi/save_tModel.xml", "tModel"))
