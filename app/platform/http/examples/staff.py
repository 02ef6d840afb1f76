"""Examples of users, keys and signing in."""

_EMAIL, _PASSWORD, _AT = "booker@example.org", "an example, not a secret", "2027-03-02T14:00:00Z"
NEW_USER = {"email": _EMAIL, "role": "booker", "name": "Example Booker"}
NEW_KEY = {"role": "rider_app", "name": "booking app"}
CREDENTIALS = {"email": _EMAIL, "password": _PASSWORD}
PASSWORD_CHANGE = {"password": _PASSWORD, "new_password": "another example, no better"}
LINK = {"token": "5e" * 32}
ACCEPTANCE = LINK | {"password": _PASSWORD}
PROVIDER_ANSWER = {"code": "example-code", "state": "a7" * 32}

_USER = {"id": "9c1a64cf", "signed_in_at": _AT} | NEW_USER
_LINK = {"link": f"https://rides.example.org/#/welcome/{LINK['token']}", "link_expires_at": _AT}
_KEY = {"id": "3fa85f64", "created_at": _AT, "revoked_at": None} | NEW_KEY
REPLIES = {
    "User": _USER,
    "Items_ListedUser_": {"items": [_USER | {"driver_links": 0}]},
    "InvitedUser": _USER | {"signed_in_at": None} | _LINK,
    "Items_Key_": {"items": [_KEY]},
    "CreatedKey": _KEY | {"key": "mt_3fa85f64_example"},
    "WaysIn": {"has_users": True, "has_provider": False},
    "Invitee": {"email": _EMAIL},
    "ProviderPage": {"url": "https://login.example.org/authorize?response_type=code&client_id=microtransit"},
}
