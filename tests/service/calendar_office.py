"""An office with a calendar, and a clock that the test sets."""

import sys
from datetime import datetime
from zoneinfo import ZoneInfo

from app.platform import columns
from tests.service.agency import Office, ok, template

WEEK = dict.fromkeys(["mon", "tue", "wed", "thu", "fri"], "weekday")


class CalendarOffice(Office):
    """It is noon on the Sunday before MONDAY."""

    def __init__(self, api, monkeypatch):
        super().__init__(api)
        self.set_clock("2077-02-28T12:00")
        real = columns.now
        for name, module in list(sys.modules.items()):
            if name.startswith("app.") and getattr(module, "now", None) is real:
                monkeypatch.setattr(module, "now", lambda: self.now)
        self.template()

    def set_clock(self, local):
        self.now = datetime.fromisoformat(local).replace(tzinfo=ZoneInfo("America/Chicago"))

    def template(self, name="weekday", params=None, **fields):
        return ok(self.desk.put(f"/v1/templates/{name}", json=template(**fields), params=params))

    def put_calendar(self, params=None, **fields):
        return self.desk.put("/v1/calendar", json={"weekly": WEEK, "horizon_days": 3} | fields, params=params)

    def calendar(self, **fields):
        return ok(self.put_calendar(**fields))

    def day(self, date):
        return ok(self.desk.get(f"/v1/days/{date}"))

    def path(self, date):
        return f"/v1/rounds/{self.day(date)['round_id']}"
