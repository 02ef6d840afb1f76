"""What the demo adds to the API: links that sign a visitor in, its mark on the pages, and its one refusal."""

import secrets

from fastapi import APIRouter, FastAPI, HTTPException
from fastapi.responses import HTMLResponse, RedirectResponse
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from app.accounts import keys
from app.demo import agency
from app.demo.traffic import Traffic
from app.platform.database import Database
from app.platform.http.service import Service
from app.signin import codes
from app.web.routes import SETTINGS_PATH, display_settings

# A session's cookie would also reach, and replace that of, a real service on another port of this host.
_TO_THE_DESK = """<!doctype html><title>Synthetic demo</title><script>
sessionStorage.clear(); localStorage.setItem("microtransit.key", "{key}");
localStorage.setItem("microtransit.demo", "{path}"); location.replace("/")
</script>"""
_NOT_TAPS = ("/seen", "/position")


class Visitors:
    def __init__(self, database: Database, traffic: Traffic) -> None:
        self._database, self._traffic = database, traffic
        self.path = f"/demo/{secrets.token_urlsafe(9)}"
        """Of the links. Whoever knows it is an admin of the demo."""
        self.have_come = False

    def admit_to(self, api: FastAPI) -> None:
        router, service = APIRouter(include_in_schema=False), api.state.service
        for page, handler in (("desk", self._desk), ("driver", self._driver), ("rider", self._rider)):
            router.get(f"{self.path}/{page}")(handler)
        router.get(SETTINGS_PATH)(lambda: display_settings(service.settings) | {"demo": True})
        router.put("/v1/messages/senders")(_refuse_senders)
        api.routes[:0] = router.routes
        api.title += " (synthetic demo)"
        api.add_middleware(_DriversWatch, service, self._traffic)

    def _desk(self) -> HTMLResponse:
        self.have_come = True
        with self._database.write() as session:
            key = keys.create_key(session, role="admin", name="Demo visitor")
        return HTMLResponse(_TO_THE_DESK.format(key=key, path=self.path))

    def _driver(self) -> RedirectResponse:
        self.have_come = True
        if (run := self._traffic.run_to_show()) is None:
            raise HTTPException(404, "No run is under way in the demo's town. Start the demo again.")
        with self._database.write() as session:
            key_id = keys.id_of(keys.create_key(session, role="dispatcher", name="Demo driver's link"))
            session.flush()
            token = keys.mint_driver_token(session, key_id=key_id, round_id=run[0], vehicle=run[1])
        return RedirectResponse(f"/driver/#{token}")

    def _rider(self) -> RedirectResponse:
        self.have_come = True
        with self._database.write() as session:
            secret, _ = codes.make_link(session, rider_id=agency.VISITOR)
        return RedirectResponse(f"/ride#link={secret}")


def _refuse_senders() -> None:
    raise HTTPException(409, "The demo sends no messages, so it takes no sender.")


class _DriversWatch:
    """Tells the traffic of each call by a driver who is not simulated, whichever way they got their link."""

    def __init__(self, app: ASGIApp, service: Service, traffic: Traffic) -> None:
        self._app, self._service, self._traffic = app, service, traffic

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            token = Headers(scope=scope).get("authorization", "").rpartition(" ")[2]
            if token and token not in self._traffic.tokens:
                caller = await self._service.identify(self._service.fast_reads, token)
                if caller and caller.round_id and caller.vehicle:
                    is_tap = scope["method"] != "GET" and not scope["path"].endswith(_NOT_TAPS)
                    self._traffic.note_visit((caller.round_id, caller.vehicle), takes_over=is_tap)
        await self._app(scope, receive, send)
