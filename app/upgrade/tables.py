"""Every feature's tables, which the migrations must add up to."""

import app.accounts.tables
import app.agency.tables
import app.calendar.tables
import app.directory.tables
import app.driving.tables
import app.fleet.tables
import app.imports.upload_choices
import app.log.tables
import app.messages.tables
import app.notices.tables
import app.orders.tables
import app.places.geocodes
import app.platform.http.replies
import app.reports.tables
import app.rounds.solve_tables
import app.rounds.tables
import app.signin.tables
import app.studies.tables
import app.trips.tables
import app.upgrade.orders
import app.upgrade.rounds  # noqa: F401
from app.platform.columns import Row

METADATA = Row.metadata
