"""What the agency opens to the public."""

from pydantic import ConfigDict

from app.agency.settings import Setting
from solver.documents.fields import Document


class PublicRules(Document):
    model_config = ConfigDict(json_schema_extra={"examples": [{"open_sign_up": False, "public_feed": True}]})

    open_sign_up: bool = False
    """Somebody without a rider's record may sign in with their phone or email, and gets one."""
    public_feed: bool = False
    """Trip planners may fetch `/v1/gtfs-flex.zip` without a key."""


RULES = Setting("public_rules", PublicRules)
