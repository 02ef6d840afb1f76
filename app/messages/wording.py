"""The words of each message, in English and Spanish."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, get_args

from babel.dates import format_skeleton

from app.directory.rider import Channel, Language
from app.messages.news import Kind, Known
from app.messages.senders import Senders
from app.platform.settings import Settings

_PHRASES = {
    "booked": ("Your ride is booked", "Su viaje está reservado"),
    "reminder": ("Reminder of your ride", "Recordatorio de su viaje"),
    "time_set": ("Your pickup time is set", "Ya tiene hora de recogida"),
    "changed": ("Your ride has changed", "Su viaje ha cambiado"),
    "cancelled": ("Your ride is cancelled", "Su viaje está cancelado"),
    "no_vehicle": ("We have no van for your ride yet", "Aún no tenemos vehículo para su viaje"),
    "van_found": ("A van will come for your ride", "Ya hay vehículo para su viaje"),
    "referred": ("A taxi will take you", "Un taxi hará su viaje"),
    "late": ("Your van is running late", "Su vehículo lleva retraso"),
    "near": ("Your van is near", "Su vehículo está cerca"),
    "arrived": ("Your van is here", "Su vehículo ha llegado"),
    "window": ("pickup {} to {}", "recogida de {} a {}"),
    "about": ("pickup about {}", "recogida aprox. {}"),
    "by": ("arriving by {}", "llegada antes de {}"),
    "will_call": ("tell us when you are ready", "avísenos cuando quiera salir"),
    "from": ("from {}", "desde {}"),
    "to": ("to {}", "hasta {}"),
    "with": ("with {}", "con {}"),
    "driver": ("driver {}", "conduce {}"),
    "more": ("And {} more.", "Y {} más."),
    "for": ("For {}.", "Para {}."),
    "call": ("Questions? Call {}.", "¿Preguntas? Llame al {}."),
    "page": ("Your rides: {}", "Sus viajes: {}"),
    "stop_text": ("Reply STOP to stop texts.", "Responda STOP para no recibir mensajes."),
    "stop_email": ("To stop these emails, tell the office.", "Para no recibir correos, avise a la oficina."),
    "stop_link": ("Stop these emails: {}", "Dejar de recibir estos correos: {}"),
    "code_subject": ("Your sign-in code", "Su código de acceso"),
    "code": (
        "Your sign-in code is {}. It works for {} minutes. Do not give it to anyone.",
        "Su código de acceso es {}. Vale por {} minutos. No se lo dé a nadie.",
    ),
    "test": ("This is a test. Messages to riders work.", "Esto es una prueba. Los mensajes funcionan."),
}
_MOST_TRIPS = {"text": 4, "email": 40}
_LONGEST_LABEL = 60


class Letter(NamedTuple):
    """A text has no subject."""

    subject: str
    body: str
    stop_url: str | None = None


class Line(NamedTuple):
    kind: Kind
    known: Known


@dataclass(frozen=True)
class Writer:
    settings: Settings
    senders: Senders
    language: Language

    def news(self, name: str, lines: Sequence[Line], channel: Channel, stop_url: str | None) -> Letter:
        """It names the rider, since a phone may be shared."""
        ordered = sorted(lines, key=lambda line: get_args(Kind).index(line.kind))
        shown = ordered[: _MOST_TRIPS[channel]]
        body, heading = [self._signed(self._say("for", name))], None
        for line in shown:
            body += [f"{self._say(line.kind)}:"] * (line.kind != heading) + [self.trip(line)]
            heading = line.kind
        body += [self._say("more", len(lines) - len(shown))] if len(lines) > len(shown) else []
        body += [""] if channel == "email" else []
        body += [self._say("call", self.senders.office_phone)] if self.senders.office_phone else []
        body += [self._say("page", f"{site.rstrip('/')}/ride")] if (site := self.settings.public_url) else []
        body.append(self._say("stop_link", stop_url) if stop_url else self._say(f"stop_{channel}"))
        return Letter(self._signed(self._say(ordered[0].kind)), "\n".join(body), stop_url)

    def code(self, code: str, minutes: int) -> Letter:
        return Letter(self._signed(self._say("code_subject")), self._signed(self._say("code", code, minutes)))

    def test(self) -> Letter:
        return Letter(text := self._signed(self._say("test")), text)

    def trip(self, line: Line) -> str:
        known = line.known
        if line.kind in ("near", "arrived", "late"):
            vehicle, driver = known.near or (None, None)
            parts = [vehicle, driver and self._say("driver", driver)]
            if known.expected and line.kind != "arrived":
                parts.append(self._say("about", self._clock(known.expected)))
            parts.append(self._place("from", known.pickup))
        else:
            parts = [format_skeleton("MMMEd", known.starts.replace(tzinfo=None), locale=self.language)]
            parts += [self._when(line), self._place("from", known.pickup), self._place("to", known.dropoff)]
            if known.status == "referred" and known.provider:
                parts += [self._say("with", known.provider), known.provider_phone]
        return ", ".join(filter(None, parts)).removesuffix(".") + "."

    def _when(self, line: Line) -> str | None:
        known = line.known
        if known.will_call:
            return None if line.kind == "cancelled" else self._say("will_call")
        if known.window and known.window[0] != known.window[1]:
            return self._say("window", *map(self._clock, known.window))
        return self._say(
            "by" if known.is_arrival and not known.window else "about", self._clock(known.starts)
        )

    def _place(self, phrase: str, label: str | None) -> str | None:
        return label and self._say(phrase, " ".join(label.split())[:_LONGEST_LABEL])

    def _clock(self, time: dt.datetime) -> str:
        """With plain spaces, since one unusual sign more than doubles the cost of a text."""
        skeleton = "hm" if self.settings.clock == "12h" else "Hm"
        return " ".join(format_skeleton(skeleton, time.replace(tzinfo=None), locale=self.language).split())

    def _signed(self, text: str) -> str:
        return f"{self.senders.agency_name}: {text}" if self.senders.agency_name else text

    def _say(self, phrase: str, *values: object) -> str:
        return _PHRASES[phrase][get_args(Language).index(self.language)].format(*values)
