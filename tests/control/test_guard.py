"""Host, Origin, the token and the size of a body. Every request goes to this test's own loopback server."""

import pytest

from fiscalemu.emulator.control.app import control_app
from support.control import client, serving


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:8080", "127.0.0.1:1", "[::1]:8080"])
def test_loopback_hosts_pass(api, host):
    assert api.get("/clock", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize(
    "host", ["shop.example", "localhost.example", "127.0.0.1.example", "a@localhost", "localhost/x", "[", ""]
)
def test_a_foreign_host_is_refused(api, url, host):
    for address in ("/clock", f"{url}/"):
        refused = api.get(address, headers={"Host": host})
        assert refused.status_code == 403 and "Host" in refused.json()["detail"]


@pytest.mark.parametrize("origin", ["https://shop.example", "null", "http://127.0.0.1:1"])
def test_a_foreign_origin_changes_nothing(api, wire, origin):
    refused = api.post("/block", headers={"Origin": origin})
    assert refused.status_code == 403 and "Origin" in refused.json()["detail"]
    assert "access-control-allow-origin" not in refused.headers
    wire.ok("40|T|T")


def test_the_servers_own_origin_passes(api, url):
    assert api.post("/power-cycle", headers={"Origin": url}).status_code == 200


@pytest.mark.parametrize("chunked", [False, True])
def test_a_large_body_is_refused(api, chunked):
    body = b'{"offline": true' + b" " * 20_000 + b"}"
    assert api.patch("/conditions", content=iter([body]) if chunked else body).status_code == 413
    assert api.get("/conditions").json()["offline"] is False


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "shop.example"])
@pytest.mark.parametrize("token", [None, ""])
def test_other_addresses_need_a_token(host, token):
    with pytest.raises(ValueError, match="needs a token"):
        control_app({}, {}, host=host, token=token)


def test_a_token_must_fit_in_a_header():
    with pytest.raises(ValueError, match="ASCII"):
        control_app({}, {}, host="127.0.0.1", token="contraseña")


@pytest.mark.parametrize("host", ["0.0.0.0", "127.0.0.1"])
def test_a_token_guards_every_route_of_the_api(connect, host):
    right = {"Authorization": "Bearer sesame"}
    with serving({"default": connect("hasar-715f")}, host=host, token="sesame") as url, client(url) as api:
        assert api.get(f"{url}/").status_code == 200
        for path, methods in api.get(f"{url}/openapi.json").json()["paths"].items():
            for method in methods:
                assert api.request(method, url + path.format(name="default", id=1)).status_code == 401
        for wrong in (b"Bearer sesam", b"Bearer ", b"Basic sesame", b"sesame", b"Bearer s\xe9same"):
            assert api.get("/clock", headers={"Authorization": wrong.strip()}).status_code == 401
        assert api.get("/clock", headers=right).status_code == 200
        assert api.get("/clock", headers=right | {"Origin": "https://shop.example"}).status_code == 403
        # A container is reached by its service's name.
        by_name = api.get("/clock", headers=right | {"Host": "printer:8080"})
        assert by_name.status_code == (200 if host == "0.0.0.0" else 403)
