"""Delivers messages by Standard Webhooks. Each endpoint has its own thread, so a slow one delays no other."""

import asyncio
import logging
import threading
import time
from collections.abc import Callable, Coroutine, Sequence
from functools import cache
from ssl import SSLContext, SSLError

import httpx
from standardwebhooks import Webhook

from app.notices import deliveries
from app.notices.deliveries import DeliveryFailure
from app.notices.tables import EndpointRow, MessageRow
from app.platform.columns import now
from app.platform.database import Database
from app.platform.settings import Settings
from solver.travel.pacing import seconds_to_wait

log = logging.getLogger(__name__)
_TO_RECORD_S = 5
_LONGEST_RETRY_AFTER_S = 3600
_OVERLOADED = {429, 502, 503, 504}
Deliver = Callable[[EndpointRow, Sequence[MessageRow]], Coroutine[None, None, list[DeliveryFailure | None]]]


class Sender:
    """A `sparing` one sends a few messages each time that it is asked, and not all that are due."""

    def __init__(
        self, settings: Settings, database: Database, to_riders: Deliver, *, sparing: bool = False
    ) -> None:
        self._to_riders = to_riders
        self._settings, self._database, self._sparing = settings, database, sparing
        self._threads: dict[str, threading.Thread] = {}
        self._stopped = False

    def send_due_messages(self) -> None:
        """Returns at once."""
        self._threads = {name: thread for name, thread in self._threads.items() if thread.is_alive()}
        with self._database.read() as session:
            endpoints = deliveries.endpoints_with_work(session)
        for endpoint in endpoints:
            if endpoint.id not in self._threads:
                thread = threading.Thread(target=self._serve, args=[endpoint], name="webhooks", daemon=True)
                thread.start()
                self._threads[endpoint.id] = thread

    def stop(self, *, patience_s: float) -> None:
        """A message that is still on its way after that is sent again later."""
        self._stopped, deadline = True, time.monotonic() + patience_s
        for thread in list(self._threads.values()):
            thread.join(max(deadline - time.monotonic(), 0))

    def _serve(self, endpoint: EndpointRow) -> None:
        deliver = self._to_riders if endpoint.is_channel else self._post_all
        try:
            with asyncio.Runner() as loop:
                while not self._stopped and (messages := self._claim(endpoint)):
                    self._record(endpoint, messages, loop.run(deliver(endpoint, messages)))
                    if self._sparing:
                        break
        except Exception:
            log.exception("cannot send webhooks", extra={"endpoint_id": endpoint.id})

    def _claim(self, endpoint: EndpointRow) -> Sequence[MessageRow]:
        lease_s = self._settings.webhook_timeout_s + _TO_RECORD_S
        with self._database.write() as session:
            # A long backlog must not be signed with a secret that has been rotated since.
            if current := session.get(EndpointRow, endpoint.id):
                endpoint.secret, endpoint.old_secret = current.secret, current.old_secret
                endpoint.old_secret_until = current.old_secret_until
            return deliveries.claim(session, endpoint_id=endpoint.id, lease_s=lease_s)

    def _record(
        self,
        endpoint: EndpointRow,
        messages: Sequence[MessageRow],
        failures: Sequence[DeliveryFailure | None],
    ) -> None:
        outcomes = {message.id: failure for message, failure in zip(messages, failures, strict=True)}
        with self._database.write() as session:
            deliveries.record(session, endpoint_id=endpoint.id, outcomes=outcomes)
        for failure in set(filter(None, failures)):
            what = "webhook endpoint disabled" if failure.gone else "webhook not delivered"
            what = "message to a rider not sent" if endpoint.is_channel else what
            log.warning(what, extra={"endpoint_id": endpoint.id, "cause": failure.cause})

    async def _post_all(
        self, endpoint: EndpointRow, messages: Sequence[MessageRow]
    ) -> list[DeliveryFailure | None]:
        proxy, timeout_s = self._settings.webhook_proxy, self._settings.webhook_timeout_s
        async with httpx.AsyncClient(
            verify=_certificates(), proxy=proxy, trust_env=False, timeout=None
        ) as http:
            return await asyncio.gather(*(_post(http, endpoint, message, timeout_s) for message in messages))


async def _post(
    http: httpx.AsyncClient, endpoint: EndpointRow, message: MessageRow, timeout_s: float
) -> DeliveryFailure | None:
    """The timeout covers the whole attempt, so a reply cannot trickle in for ever. Its body is never read."""
    sent_at = now()
    overlaps = endpoint.old_secret_until and sent_at < endpoint.old_secret_until
    signers = map(Webhook, filter(None, (endpoint.secret, endpoint.old_secret if overlaps else None)))
    headers = {
        "content-type": "application/json",
        "user-agent": "microtransit",
        "webhook-id": message.webhook_id,
        "webhook-timestamp": str(int(sent_at.timestamp())),
        "webhook-signature": " ".join(
            each.sign(message.webhook_id, sent_at, message.body) for each in signers
        ),
    }
    try:
        async with (
            asyncio.timeout(timeout_s),
            http.stream("POST", endpoint.url, content=message.body, headers=headers) as reply,
        ):
            status, retry_after = reply.status_code, reply.headers.get("retry-after", "")
    except TimeoutError:
        return DeliveryFailure(f"no answer within {timeout_s:g} s")
    except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
        return DeliveryFailure(_in_words(error))
    if httpx.codes.is_success(status):
        return None
    cause = f"HTTP {status}" + ", a redirect, which is not followed" * httpx.codes.is_redirect(status)
    pause_s = min(seconds_to_wait(retry_after), _LONGEST_RETRY_AFTER_S)
    return DeliveryFailure(cause, pause_s, gone=status == httpx.codes.GONE, overloaded=status in _OVERLOADED)


def _in_words(error: BaseException) -> str:
    """Its own message may quote the URL or the reply."""
    cause: BaseException | None = error
    while cause and not isinstance(cause, SSLError):
        cause = cause.__cause__ or cause.__context__
    if isinstance(cause, SSLError):
        return f"TLS failed ({cause.reason})"
    return (
        "cannot connect" if isinstance(error, httpx.ConnectError) else f"broke off ({type(error).__name__})"
    )


@cache
def _certificates() -> SSLContext:
    return httpx.create_ssl_context()
