"""Hands one message to the mail server or to the text provider."""

import asyncio
from collections.abc import Callable
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime, make_msgid
from http import HTTPStatus
from typing import Any

import aiosmtplib
from twilio.base.exceptions import TwilioException, TwilioRestException
from twilio.http.http_client import TwilioHttpClient
from twilio.rest import Client

from app.messages.senders import Contact, MailServer, Senders, TextProvider
from app.messages.told import Cause
from app.messages.wording import Letter
from app.platform.columns import now

# Twilio's error codes.
_REPLIED_STOP = 21610
_OF_THE_NUMBER = {21211, 21265, 21266, 21268, 21408, 21608, 21612, 21614}
_WRONG_SENDER = {21212, 21606, 21659, 21660}
_VALID_FOR_S = 15 * 60
"""The provider drops a text that it has queued for longer."""
_UNFOLDED = SMTP.clone(max_line_length=998)
"""Mail programs cannot read a link in a folded header."""


class NotSent(Exception):
    """A message could not be sent.

    Its words hold nothing of the message or its recipient, so they may be logged.
    """

    def __init__(self, words: str, cause: Cause = "sender_failing") -> None:
        super().__init__(words)
        self.cause = cause


async def send(senders: Senders, to: Contact, letter: Letter, timeout_s: float) -> str | None:
    """Returns a text's id, by which `fate_of_text` finds it."""
    if to.channel == "text" and (provider := senders.text):
        source = senders.phone_number(provider.from_number) or provider.from_number
        fields = {"to": to.address, "from_": source, "body": letter.body, "validity_period": _VALID_FOR_S}
        return await _ask(provider, timeout_s, lambda texts: texts.create(**fields).sid)
    if to.channel == "email" and senders.email:
        await _mail(senders.email, _email(senders, senders.email, to, letter), timeout_s)
        return None
    raise NotSent(f"there is no sender for {to.channel}s")


async def fate_of_text(provider: TextProvider, sid: str, timeout_s: float) -> str:
    """Such as `sent`, `delivered`, `undelivered` or `failed`."""
    return await _ask(provider, timeout_s, lambda texts: texts(sid).fetch().status)


async def _ask(provider: TextProvider, timeout_s: float, call: Callable[[Any], str]) -> str:
    http = TwilioHttpClient(pool_connections=False, timeout=timeout_s / 2)  # To connect, and then to answer.
    client = Client(provider.account_sid, provider.auth_token.get_secret_value(), http_client=http)
    client.api.base_url = provider.api_url
    try:
        return await asyncio.to_thread(call, client.messages)
    except TwilioRestException as error:
        raise _refusal(error) from None
    except OSError:
        raise NotSent("the text provider does not answer") from None
    except (TwilioException, ValueError):
        raise NotSent("the text provider's answer cannot be read; check its address") from None


def _refusal(error: TwilioRestException) -> NotSent:
    if error.code == _REPLIED_STOP:
        return NotSent("this phone has replied STOP", "opted_out")
    if error.code in _OF_THE_NUMBER:
        return NotSent(f"the provider cannot text this number (error {error.code})", "refused")
    if error.code in _WRONG_SENDER:
        return NotSent(f"the provider does not send from this account's number (error {error.code})")
    if error.status == HTTPStatus.UNAUTHORIZED:
        return NotSent("the text provider refuses the account SID or the auth token")
    words = f"the text provider answered HTTP {error.status} (error {error.code})"
    # One text that can never be sent must not hold up the others.
    return NotSent(words, "refused" if error.status == HTTPStatus.BAD_REQUEST else "sender_failing")


def _email(senders: Senders, server: MailServer, to: Contact, letter: Letter) -> EmailMessage:
    email = EmailMessage()
    email["From"] = Address(" ".join((senders.agency_name or "").split()), addr_spec=server.from_address)
    email["To"], email["Subject"] = to.address, " ".join(letter.subject.split())
    email["Date"], email["Auto-Submitted"] = format_datetime(now()), "auto-generated"
    email["Message-ID"] = make_msgid(domain=server.from_address.rpartition("@")[2])
    if letter.stop_url:
        email["List-Unsubscribe"] = f"<{letter.stop_url}>"
        email["List-Unsubscribe-Post"] = "List-Unsubscribe=One-Click"
    email.set_content(letter.body, cte="quoted-printable")
    return email


async def _mail(server: MailServer, email: EmailMessage, timeout_s: float) -> None:
    try:
        async with asyncio.timeout(timeout_s):
            await aiosmtplib.send(
                email.as_bytes(policy=_UNFOLDED),
                sender=server.from_address,
                recipients=[email["To"]],
                hostname=server.host,
                port=server.port,
                username=server.username,
                password=server.password.get_secret_value() if server.password else None,
                use_tls=server.security == "tls",
                start_tls=server.security == "starttls",
            )
    except aiosmtplib.SMTPRecipientsRefused as error:
        code = error.recipients[0].code
        words = f"the mail server refuses this address ({code})"
        raise NotSent(words, "refused" if code >= 500 else "sender_failing") from None
    except aiosmtplib.SMTPAuthenticationError:
        raise NotSent("the mail server refuses the user name or the password") from None
    except aiosmtplib.SMTPSenderRefused as error:
        raise NotSent(f"the mail server wants a sign-in, or another From address ({error.code})") from None
    except aiosmtplib.SMTPResponseException as error:
        words = f"the mail server answered {error.code}"
        is_lasting = isinstance(error, aiosmtplib.SMTPDataError) and error.code >= 500
        raise NotSent(words, "refused" if is_lasting else "sender_failing") from None
    except (aiosmtplib.SMTPException, OSError, ValueError):
        raise NotSent("no mail server answers at that host and port with that security") from None
