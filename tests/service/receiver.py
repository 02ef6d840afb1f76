"""An agency's end of the webhooks: a server on loopback that checks them with the public verifier."""

import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from standardwebhooks import Webhook

from app.notices.endpoints import add_endpoint
from app.notices.message_types import MessageType


def subscribe(service, url="http://127.0.0.1/unused", **options):
    """Adds an endpoint, and returns its secret."""
    options = {"types": list(MessageType), "moved_min": 5, "ahead_min": 15} | options
    with service.database.write() as session:
        return add_endpoint(session, url=url, **options)


class Receiver(ThreadingHTTPServer):
    """`answer` is given each message, and returns a status and headers. Clear `awake` to make it hang."""

    request_queue_size = 64

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/hooks"
        self.secret, self.attempts, self.accepted = None, [], []
        self.answer = lambda message: (204, {})
        self.awake = threading.Event()
        self.awake.set()

    def heard(self):
        """The type and request of each message that was accepted, without repeats."""
        once = {message["id"]: message for message in self.accepted}
        return [(message["type"], message["data"].get("request")) for message in once.values()]


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        receiver, body = self.server, self.rfile.read(int(self.headers["Content-Length"]))
        message = Webhook(receiver.secret).verify(body, dict(self.headers))
        message |= {
            "id": self.headers["webhook-id"],
            "headers": self.headers,
            "path": self.path,
            "body": body,
        }
        status, headers = receiver.answer(message)
        prompt = receiver.awake.is_set()
        receiver.attempts.append(message)
        receiver.awake.wait()
        if prompt and status < 300:
            receiver.accepted.append(message)
        with suppress(OSError):
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def receiving():
    with Receiver() as receiver:
        threading.Thread(target=receiver.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield receiver
        finally:
            receiver.awake.set()
            receiver.shutdown()
