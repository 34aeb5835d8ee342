"""A real SOAP client reads the promoted HelloService as it reads the original.

Needs `zeep`, and the path of the `entente` binary in the variable ENTENTE.
"""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import zeep

HELLO = Path(__file__).resolve().parents[2] / "fixtures" / "examples" / "hello"


class LocalFiles(zeep.Transport):
    """The addresses in a contract are data: none is ever contacted."""

    def _load_remote_data(self, url):
        raise AssertionError(f"the contract made zeep ask for {url}")


def interface(wsdl):
    """Each port's endpoint and operations, as zeep sees them."""
    client = zeep.Client(str(wsdl), transport=LocalFiles())
    return {
        (service.name, port.name): (
            port.binding_options["address"],
            {name: (str(op), op.soapaction) for name, op in port.binding.all().items()},
        )
        for service in client.wsdl.services.values()
        for port in service.ports.values()
    }


class PromotedHelloService(unittest.TestCase):
    def test_has_the_same_operations_and_endpoint(self):
        with tempfile.TemporaryDirectory() as out:
            command = ["promote", HELLO / "federation.toml", "--all", "--out", out, "--json"]
            report = json.loads(subprocess.check_output([os.environ["ENTENTE"], *command]))
            root = Path(report["services"][0]["root"])
            self.assertIn(b"subject-function", root.read_bytes())
            promoted = interface(root)

        self.assertEqual(promoted, interface(HELLO / "HelloService.wsdl"))
        endpoint, operations = promoted["HelloService", "HelloPort"]
        self.assertEqual(endpoint, "http://iug.net/services/HelloService")
        self.assertEqual(list(operations), ["hello"])


if __name__ == "__main__":
    unittest.main()
