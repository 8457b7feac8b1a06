"""A learning platform on loopback. Its LTI is lti1p3platform's, which shares no code with ours.

That library has no dynamic registration and no web server, so those are here.
"""

import json
import threading
import time
from contextlib import suppress
from datetime import datetime
from functools import cache
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from jwcrypto.jwk import JWK
from lti1p3platform.exceptions import LtiException
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.membership import Context
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.response import generate_next_link
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService, NamesRoleProvisioningService

TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership#"
PAGE_SIZE = 2


@cache
def key_pair(number):
    key = JWK.generate(kty="RSA", size=2048)
    return key.export_to_pem(private_key=True, password=None).decode(), key.export_to_pem().decode()


class LearningPlatform(LTI1P3PlatformConfAbstract):
    """Its host is `localhost`, so to a browser it is another site than a tool on 127.0.0.1."""

    def init_platform_config(self):
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.server.platform = self
        self.url = f"http://localhost:{self.server.server_port}"
        self.registration = Registration().set_iss(self.url).set_client_id("tool-7")
        self.registration.set_deployment_id("deployment-1")
        self.use_key(1)
        self.get_registration()
        # By course: its people's roles. By id: a link, and a column with its scores.
        self.courses, self.links, self.columns = {}, {}, {}
        self.tool, self.tool_keys, self.configured = None, None, {}
        self.requests, self.posted_scores, self.expired_tokens = [], [], set()
        # By a part of a path: the status and headers to answer with in place of the real answer.
        self.outages = {}
        self.next_page_host = self.url

    def get_registration_by_params(self):
        return self.registration

    def get_tool_key_set(self):
        self.registration.set_tool_key_set(self.tool_keys and self.tool_keys())
        return super().get_tool_key_set()

    def use_key(self, number):
        private, public = key_pair(number)
        self.registration.set_platform_private_key(private).set_platform_public_key(public)

    def add_tool(self, login, launch, keys):
        self.registration.set_oidc_login_url(login).set_tool_key_set_url(keys)
        self.registration.set_launch_url(launch).set_deeplink_launch_url(launch)

    def addresses(self):
        paths = {"login_url": "auth", "token_url": "token", "keys_url": "keys"}
        own = {"name": "Sample platform", "issuer": self.url, "client_id": "tool-7"}
        return own | {name: f"{self.url}/{path}" for name, path in paths.items()}

    def add_link(self, course, item):
        link_id = f"link-{len(self.links) + 1}"
        self.links[link_id] = {"course": course, **item}
        if "lineItem" in item:
            self.add_column(course, item["lineItem"] | {"resourceLinkId": link_id})
        return link_id

    def add_column(self, course, column):
        url = f"{self.url}/courses/{course}/columns/{len(self.columns) + 1}"
        self.columns[url] = column | {"id": url, "course": course, "scores": {}}
        return self.columns[url]

    def copy_course(self, old, new):
        self.courses[new] = dict(self.courses[old])
        links = [each for each in self.links.values() if each["course"] == old]
        return [self.add_link(new, each | {"course": new}) for each in links]

    def grades(self, course):
        return {
            (column["label"], user): score.get("scoreGiven")
            for column in self.columns.values()
            if column["course"] == course
            for user, score in column["scores"].items()
        }

    def login_url(self, user, course, link=""):
        """With no link, it asks the tool for content. A link that is not known has none."""
        login = Login(None, self)
        login.set_lti_message_hint(hint=f"{course}|{link}")
        return login.initiate_login(user)

    def __enter__(self):
        threading.Thread(target=self.server.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *error):
        self.server.shutdown()
        self.server.server_close()


def person(user):
    name = f"{user.title()} Example"
    return {"user_id": user, "name": name, "email": f"{user}@example.org"}


def form_to(url, fields):
    inputs = (f'<input type="hidden" name="{n}" value="{escape(v)}">' for n, v in fields.items())
    form = f'<form method="post" action="{escape(url)}">{"".join(inputs)}</form>'
    return f"{form}<script>document.forms[0].submit()</script>"


class Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        return url


class Launch(LTIAdvantageMessageLaunchAbstract):
    def prepare_launch(self, asked):
        platform, user = self._platform_config, asked["login_hint"]
        assert asked["redirect_uri"] == platform.registration.get_launch_url()
        course, link_id = asked["lti_message_hint"].split("|")
        base, known = f"{platform.url}/courses/{course}", person(user)
        self.set_user_data(
            user, [ROLE + platform.courses[course][user]], known["name"], known["email"]
        )
        self.set_launch_context_claim(course, context_title=f"Course {course}")
        columns = (c["id"] for c in platform.columns.values() if c.get("resourceLinkId") == link_id)
        self.set_ags(f"{base}/columns", next(columns, None)).set_nrps(f"{base}/members")
        if link_id:
            self.set_resource_link_claim(link_id)
            self.set_custom_parameters_claim(platform.links.get(link_id, {}).get("custom", {}))
        else:
            self.set_dl(f"{base}/picked", extra_data="opaque")

    def render_launch_form(self, launch_data):
        return form_to(launch_data.pop("launch_url"), launch_data)


def page_of(items, page):
    start = (int(page) - 1) * PAGE_SIZE
    return items[start : start + PAGE_SIZE], start + PAGE_SIZE < len(items)


class Grades(AssignmentsGradesService):
    find_lineitem = update_lineitem = delete_lineitem = get_results = None

    def find_lineitems(self, page=1):
        own = [c for c in self.platform_config.columns.values() if c["course"] == self.course]
        content, self.has_more = page_of(own, page)
        return {"content": content, "has_next": False}

    def create_lineitem(self, column):
        return self.platform_config.add_column(self.course, column)

    def update_score(self, url, score):
        """As Moodle does, it compares timestamps by whole seconds."""
        self.platform_config.posted_scores.append(score)
        scores = self.platform_config.columns[url]["scores"]
        seconds = [
            int(datetime.fromisoformat(each["timestamp"]).timestamp())
            for each in filter(None, (scores.get(score["userId"]), score))
        ]
        if len(seconds) == 2 and seconds[0] >= seconds[1]:
            return UpdateScoreStatus.OLD_TIMESTAMP
        if score["userId"] not in self.platform_config.courses[self.course]:
            return UpdateScoreStatus.NOTAPPLIED
        scores[score["userId"]] = score
        return UpdateScoreStatus.SUCCESS


class Members(NamesRoleProvisioningService):
    def get_context_by_id(self):
        return Context(self.course, self.course, f"Course {self.course}")

    def get_member_data_page(self, page=1):
        roles = self.platform_config.courses[self.course].items()
        content, self.has_more = page_of(
            [person(u) | {"roles": [ROLE + r]} for u, r in roles], page
        )
        return {"content": content, "has_next": False}


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *message):
        pass

    def do_GET(self):
        platform, address = self.server.platform, urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        is_json = "json" in self.headers.get("Content-Type", "")
        request = SimpleNamespace(
            method=self.command,
            headers=self.headers,
            get_data=dict(parse_qsl(address.query)),
            form_data={} if is_json else dict(parse_qsl(body)),
            json=json.loads(body) if is_json and body else None,
        )
        platform.requests.append(self.path)
        for part, (status, headers) in list(platform.outages.items()):
            if part in self.path:
                time.sleep(headers.get("delay_s", 0))
                return self.send(status, "Not now", headers)
        try:
            return self.send(*self.answer(platform, request, address.path.strip("/").split("/")))
        except (LtiException, jwt.PyJWTError) as error:
            return self.send(401, {"error": str(error)})

    do_POST = do_GET

    def answer(self, platform, request, path):
        asked = request.get_data
        match path:
            case ["configuration"] | ["register"] if self.headers["Authorization"] != "Bearer once":
                return 401, {}
            case ["configuration"]:
                given = platform.addresses()
                return 200, {
                    "issuer": platform.url,
                    "authorization_endpoint": given["login_url"],
                    "token_endpoint": given["token_url"],
                    "jwks_uri": given["keys_url"],
                    "registration_endpoint": f"{platform.url}/register",
                    TOOL.replace("-tool-", "-platform-"): {"product_family_code": "sample"},
                } | platform.configured
            case ["register"]:
                tool = platform.tool = request.json
                platform.add_tool(
                    tool["initiate_login_uri"], *tool["redirect_uris"], tool["jwks_uri"]
                )
                return 200, tool | {"client_id": "tool-7"}
            case ["keys"]:
                return 200, platform.get_jwks()
            case ["token"]:
                token = platform.get_access_token(request.form_data)
                platform.expired_tokens.discard(token["access_token"])
                platform.last_token = token["access_token"]
                return 200, token
            case ["auth"]:
                return 200, Launch(request, platform).lti_launch()
            case ["add-tool"]:
                query = {"openid_configuration": f"{platform.url}/configuration"}
                url = f"{asked['url']}?{urlencode(query | {'registration_token': 'once'})}"
                listen = "onmessage = ({data}) => document.body.append(data.subject)"
                return 200, f"{framed(url)}<script>{listen}</script>"
            case ["open"]:
                return 200, framed(platform.login_url(**asked))
            case ["courses", course, "picked"]:
                claims = jwt.decode(request.form_data["JWT"], options={"verify_signature": False})
                assert claims["https://purl.imsglobal.org/spec/lti-dl/claim/data"] == "opaque"
                items = platform.validate_deeplinking_resp(request.form_data)
                return 200, "Added: " + " ".join(platform.add_link(course, each) for each in items)
            case ["courses", course, *rest]:
                return self.service(platform, request, course, rest)
        return 404, ""

    def service(self, platform, request, course, path):
        if self.headers.get("Authorization", "").split()[-1] in platform.expired_tokens:
            return 401, {"error": "expired"}
        url = f"{platform.url}/courses/{course}/{path[0]}"
        service = (Members if path == ["members"] else Grades)(request, platform, url)
        service.course, service.has_more = course, False
        if path == ["members"]:
            reply = service.handle_resp(service.handle_get_members)
        elif path[-1] == "scores":
            reply = service.handle_resp(
                service.handle_update_score, line_item_id=f"{url}/{path[1]}"
            )
        elif request.method == "POST":
            reply = service.handle_resp(service.handle_create_lineitem)
        else:
            reply = service.handle_resp(service.handle_get_lineitems)
            reply.result = reply.result and reply.result["content"]
        following = f"{url}?page={int(request.get_data.get('page', 1)) + 1}"
        following = following.replace(platform.url, platform.next_page_host)
        headers = {"Link": generate_next_link(following)} if service.has_more else {}
        return (
            reply.code,
            {"message": reply.message} if reply.result is None else reply.result,
            headers,
        )

    def send(self, status, content, headers=None):
        is_page = isinstance(content, str)
        data = (content if is_page else json.dumps(content)).encode()
        with suppress(ConnectionError):
            self.send_response(status)
            self.send_header("Content-Type", "text/html" if is_page else "application/json")
            for name, value in {"Content-Length": len(data), **(headers or {})}.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(data)


def framed(url):
    return f'<h1>Sample platform</h1><iframe width="900" height="500" src="{escape(url)}"></iframe>'
