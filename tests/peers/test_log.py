"""Real runs with keys, passwords and tokens: their logs tell what happened, and none of those."""

import base64
import http.server
import json
import os
import re
import resource
import socket
import subprocess
import threading
import time

import requests
from support.gateway import ENTENTE, GatewayTest, envelope

SECRET = "open-sesame"
LOG_LINE = re.compile(r"\d{4}-\S+Z +(DEBUG|INFO|WARN|ERROR) ")


class Log(GatewayTest):
    def logged(self, line, status=0, **variables):
        """What -vv adds to standard error. The command must be one that can be repeated."""
        quiet, verbose = [
            subprocess.run(
                [ENTENTE, *line.split(" "), *flags],
                cwd=self.folder,
                env=os.environ | variables,
                capture_output=True,
                text=True,
                check=False,
            )
            for flags in [[], ["-vv"]]
        ]
        self.assertEqual([quiet.returncode, verbose.returncode], [status] * 2, quiet.stderr)
        self.assertEqual(quiet.stdout, verbose.stdout)
        lines = verbose.stderr.splitlines(keepends=True)
        self.assertEqual("".join(it for it in lines if not LOG_LINE.match(it)), quiet.stderr)
        log = "".join(filter(LOG_LINE.match, lines))
        self.assertIn("INFO started", log)
        self.assertNotIn(SECRET, log)
        return log

    def gateway_log(self, awaited):
        for _ in range(6000):
            log = (self.folder / "stderr").read_text()
            if awaited in log:
                return log
            time.sleep(0.01)
        self.fail(f"`{awaited}` is not in:\n{log}")

    def connect(self):
        return socket.create_connection(("127.0.0.1", int(self.url.rsplit(":", 1)[1])), 60)

    def registry(self):
        """It refuses everyone, and quotes what they signed in with."""
        seen = self.delivered

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                seen.append(self.headers["Authorization"])
                self.send_response(401)
                self.end_headers()
                self.wfile.write(json.dumps({"title": seen[-1]}).encode())

            def log_message(self, *_):
                pass

        server = self.enterContext(http.server.HTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.shutdown)
        return f"127.0.0.1:{server.server_port}"

    def publish(self):
        self.entente("init ws.entente --example hello")
        self.entente("publish ws.entente --all")

    def test_a_key_and_its_password_are_not_logged(self):
        self.publish()
        self.entente("keygen --out . --name Signer")
        encrypt = f"openssl pkcs8 -topk8 -in key.pem -out locked.pem -passout pass:{SECRET}"
        self.tool(*encrypt.split())
        line = "bundle export ws.entente --out b.zip --key locked.pem --cert cert.pem --replace"
        line += " --date 2027-03-01T10:00:00Z"
        log = self.logged(line, ENTENTE_KEY_PASSWORD=SECRET)
        log += self.logged(line, 2, ENTENTE_KEY_PASSWORD=f"{SECRET}-not")
        for file in ["key.pem", "locked.pem"]:
            self.assertNotIn((self.folder / file).read_text().splitlines()[3], log)

    def test_what_signs_in_to_a_registry_is_not_logged(self):
        self.publish()
        line = f"push ws.entente --to http://{self.registry()}"
        log = self.logged(line, 2, ENTENTE_APICURIO_TOKEN=SECRET)
        log += self.logged(line, 2, ENTENTE_APICURIO_USER="ann", ENTENTE_APICURIO_PASSWORD=SECRET)
        basic = base64.b64encode(f"ann:{SECRET}".encode()).decode()
        self.assertEqual(set(self.delivered), {f"Bearer {SECRET}", f"Basic {basic}"})
        self.assertNotIn(basic, log)

    def test_an_address_is_logged_without_its_password_and_query(self):
        self.publish()
        host = self.registry()
        for address in [f"http://ann:{SECRET}@{host}/", f"http://{host}/a?code={SECRET}"]:
            self.logged(f"add ws.entente IUG {address}", 2)
            self.logged(f"push ws.entente --to {address}", 2)

    def test_a_name_forges_no_line(self):
        self.entente("init ws.entente --example hello")
        (self.folder / "ws.entente").rename(self.folder / "a\nforged.entente")
        self.assertNotIn("\nforged", self.logged("check a\nforged.entente"))

    def test_the_gateway_logs_requests_and_no_token(self):
        self.serve("scholarship", "-vv")
        service = "CUS/scholarshipService"
        with socket.socket() as deaf:
            deaf.bind(("127.0.0.1", 0))
            upstream = f"http://127.0.0.1:{deaf.getsockname()[1]}/?code={SECRET}"
            self.entente(f"upstream ws.entente {service} {upstream}")
            home = self.first("--user UTS/fanta")
            federated = self.issue("/sts", home, "https://cus.example/sts")
            call = envelope(federated, '<getCodes xmlns="urn:test"/>')
            self.post(f"/services/{service}?a={SECRET}", call, Authorization=f"Bearer {SECRET}")
        log = self.gateway_log("WARN an upstream did not answer")
        self.assertIn('INFO answered path="/sts" entry=', log)
        signatures = re.findall(r"SignatureValue>([\w+/]{20})", home + federated)
        self.assertEqual(len(signatures), 2)
        for secret in [SECRET, "Assertion", *signatures]:
            self.assertNotIn(secret, log)

    def test_serve_warns_of_bad_clients_without_a_flood_and_not_of_good_ones(self):
        create = "openssl req -x509 -newkey rsa:2048 -nodes -keyout tls.key -out tls.pem"
        self.tool(*create.split(), "-subj", "/CN=a", "-addext", "subjectAltName=IP:127.0.0.1")
        self.serve("hello", "--tls-cert tls.pem --tls-key tls.key")
        self.http.get(f"{self.url}/registry", verify=self.folder / "tls.pem").raise_for_status()
        self.http.close()
        for _ in range(50):
            with self.assertRaises(requests.ConnectionError):
                self.http.get(self.url.replace("https", "http"), timeout=60)
        lines = self.gateway_log("WARN").splitlines()
        warnings = list(filter(LOG_LINE.match, lines))
        self.assertLess(len(warnings), 10, warnings)
        for line in warnings:
            self.assertRegex(line, "WARN a TLS handshake failed .* client=127.0.0.1:.* cause=")

    def test_serve_warns_when_it_can_accept_no_connection(self):
        self.serve("hello")
        limits = resource.prlimit(self.process.pid, resource.RLIMIT_NOFILE)
        resource.prlimit(self.process.pid, resource.RLIMIT_NOFILE, (3, limits[1]))
        with self.connect():
            self.gateway_log("WARN a connection could not be accepted")
        resource.prlimit(self.process.pid, resource.RLIMIT_NOFILE, limits)
        self.http.get(f"{self.url}/registry", timeout=60).raise_for_status()
