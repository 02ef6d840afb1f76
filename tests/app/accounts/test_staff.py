"""What admins do with users and keys, and what the history says of the staff."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.clients import PASSWORD, token_of
from tests.service.documents import small_round


def works(client):
    return client.get("/v1/me").status_code == 200


def test_a_booker_books_and_cancels_under_their_name_but_cannot_change_the_fleet_or_erase(sqlite_api):
    api = sqlite_api
    booker, path = api.user("booker", name="Example Booker"), api.post(small_round(), solve=False)
    rider = booker.post("/v1/riders", json={"name": "Example Rider"}).json()["id"]
    trip = f"/v1/trips/{booker.get('/v1/trips').json()['items'][0]['id']}"

    assert booker.post(f"{trip}/cancel").status_code == 200
    assert api.user("dispatcher").post(f"{trip}/reinstate").status_code == 200
    refused = [booker.patch(path, json={"vehicles": []}), *map(booker.delete, (path, f"/v1/riders/{rider}"))]
    assert [reply.status_code for reply in refused] == [403] * 3

    assert api.admin.delete(f"/v1/users/{booker.id}").status_code == 204
    history = api.viewer.get(f"{trip}/history").json()["items"]
    assert [item["by"] for item in history[1:]] == ["Example Booker", "dispatcher@example.org"]


def test_a_new_role_holds_from_the_next_call(api):
    user = api.user("dispatcher")

    api.admin.patch(f"/v1/users/{user.id}", json={"role": "viewer"})

    assert user.get("/v1/riders").status_code == 403


@pytest.mark.parametrize("end_driver_links", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_removing_a_user_ends_their_ways_in_and_drivers_links_only_on_request(api, end_driver_links):
    user, path = api.user("dispatcher"), api.post(small_round(), solve=False)
    driver = api.client(user.post(f"{path}/vehicles/van-1/tokens").json()["token"])
    rider = api.client(user.post("/v1/riders/u/tokens").json()["token"])
    assert works(rider) and api.admin.get("/v1/users").json()["items"][0]["driver_links"] == 1

    api.admin.delete(f"/v1/users/{user.id}", params={"end_driver_links": end_driver_links})

    assert [works(user), works(rider), works(driver)] == [False, False, not end_driver_links]
    assert works(api.user("dispatcher")) and not works(user)


@pytest.mark.slow
def test_removing_a_user_ends_their_open_stream(embedded):
    user, path = embedded.user("viewer"), embedded.post(small_round(), solve=False)

    with user.stream("GET", f"{path}/status/stream") as stream:
        lines = stream.iter_lines()
        assert next(lines) == "event: status"
        embedded.admin.delete(f"/v1/users/{user.id}")
        embedded.dispatcher.patch(path, json={"name": "changed"}).raise_for_status()
        assert [line for line in lines if line.startswith("event")] == []


@pytest.mark.slow
def test_a_reset_ends_the_password_and_sessions_and_only_its_last_link_works(api):
    user = api.user("booker")

    links = [api.admin.post(f"/v1/users/{user.id}/reset").json()["link"] for _ in range(2)]

    old = user.post("/v1/session", json={"email": "booker@example.org", "password": PASSWORD})
    assert (works(user), old.status_code) == (False, 401)
    bodies = [{"token": token_of(link), "password": PASSWORD} for link in links]
    assert [user.post("/v1/password", json=body).status_code for body in bodies] == [404, 200]


def test_the_last_admin_who_can_sign_in_stays_one(api):
    admin = api.user("admin")
    admin.post("/v1/users", json={"email": "mistyped@example.org", "role": "admin"})
    own = f"/v1/users/{admin.id}"

    replies = [admin.delete(own), admin.patch(own, json={"role": "viewer"}), admin.post(f"{own}/reset")]

    assert [reply.status_code for reply in replies] == [409] * 3


@pytest.mark.slow
def test_two_admins_cannot_remove_each_other_at_once(api):
    pair = [api.user("admin", f"{name}@example.org") for name in "ab"]

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda one, other: one.delete(f"/v1/users/{other.id}"), pair, pair[::-1]))

    assert sorted(map(works, pair)) == [False, True]


@pytest.mark.slow
def test_an_address_is_one_users_in_any_case(sqlite_api):
    def add(email):
        return sqlite_api.admin.post("/v1/users", json={"email": email, "role": "viewer"}).status_code

    emails = ["desk@agency.local", " Desk@Agency.LOCAL", "desk", "a@example.org, b@example.org"]
    assert list(map(add, emails)) == [201, 409, 422, 422]


@pytest.mark.slow
def test_an_admin_makes_and_revokes_keys_and_the_history_says_so(api):
    admin = api.user("admin", name="Example Admin")

    made = admin.post("/v1/keys", json={"role": "viewer", "name": "wall screen"}).json()
    screen = api.client(made["key"])

    assert works(screen) and made["key"] not in admin.get("/v1/keys").text
    assert admin.id not in admin.get("/v1/keys").text
    assert [admin.delete(f"/v1/keys/{id_}").status_code for id_ in (admin.id, made["id"])] == [404, 204]
    assert not works(screen)
    history = admin.get("/v1/staff/history").json()["items"][-2:]
    assert [(item["by"], item["kind"], item["after"]["name"]) for item in history] == [
        ("Example Admin", "key_created", "wall screen"),
        ("Example Admin", "key_revoked", "wall screen"),
    ]


@pytest.mark.slow
def test_an_erasure_leaves_who_did_it_and_nothing_of_the_rider(sqlite_api):
    api = sqlite_api
    user, path = api.user("dispatcher", name="Example Dispatcher"), api.post(small_round(), solve=False)
    rider = user.post("/v1/riders", json={"name": "Example Rider"}).json()["id"]

    assert [user.delete(each).status_code for each in (f"/v1/riders/{rider}", path)] == [204, 204]

    history = api.admin.get("/v1/staff/history").json()["items"][-2:]
    assert [(item["by"], item["kind"], list(item["after"])) for item in history] == [
        ("Example Dispatcher", "rider_erased", []),
        ("Example Dispatcher", "round_erased", ["start"]),
    ]
