"""A real mail server, and a stand-in for the text provider, both on loopback.

The stand-in follows Twilio's published Message resource: its paths, Basic authentication, form fields,
statuses and error documents.
"""

import base64
import json
import secrets
import socket
import threading
from contextlib import contextmanager
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl

from aiosmtpd.controller import Controller

SID, TOKEN, NUMBER = "AC" + "0" * 32, "token-of-the-stand-in", "+13125550100"
_MESSAGES = f"/2010-04-01/Accounts/{SID}/Messages"


class Mailbox:
    def __init__(self):
        self.emails, self.refused, self.sender = [], {}, None

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refused:
            return self.refused[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.emails.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


@contextmanager
def mail_server(**options):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    mailbox = Mailbox()
    mailbox.sender = {"host": "127.0.0.1", "port": port, "security": "none"}
    mailbox.sender["from_address"] = "rides@example.org"
    server = Controller(mailbox, hostname="127.0.0.1", port=port, ready_timeout=60, **options)
    server.start()
    try:
        yield mailbox
    finally:
        server.stop()


class TextProvider(ThreadingHTTPServer):
    """`errors` gives a number's HTTP status and error code, and `fates` what becomes of its texts."""

    request_queue_size = 64

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.texts, self.errors, self.fates, self.numbers = [], {}, {}, {}
        self.sender = {"account_sid": SID, "auth_token": TOKEN, "from_number": "312-555-0100"}
        self.sender["api_url"] = f"http://127.0.0.1:{self.server_port}"


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        if self.headers["Authorization"] != f"Basic {base64.b64encode(f'{SID}:{TOKEN}'.encode()).decode()}":
            return self._refuse(401, 20003)
        if self.path != f"{_MESSAGES}.json":
            return self._refuse(404, 20404)
        if form["From"] != NUMBER:
            return self._refuse(400, 21606)
        if len(form["Body"]) > 1600:
            return self._refuse(400, 21617)
        if error := self.server.errors.get(form["To"]):
            return self._refuse(*error)
        self.server.texts.append(form)
        self.server.numbers[sid := f"SM{secrets.token_hex(16)}"] = form["To"]
        return self._answer(201, {"sid": sid, "status": "queued", "to": form["To"], "error_code": None})

    def do_GET(self):
        sid = self.path.removeprefix(f"{_MESSAGES}/").removesuffix(".json")
        if sid not in self.server.numbers:
            return self._refuse(404, 20404)
        fate = self.server.fates.get(self.server.numbers[sid], "delivered")
        return self._answer(200, {"sid": sid, "status": fate})

    def _refuse(self, status, code):
        more = f"https://www.twilio.com/docs/errors/{code}"
        self._answer(status, {"code": code, "message": "Refused", "more_info": more, "status": status})

    def _answer(self, status, document):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(document).encode())

    def log_message(self, *_):
        pass


@contextmanager
def text_provider():
    with TextProvider() as provider:
        threading.Thread(target=provider.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield provider
        finally:
            provider.shutdown()
