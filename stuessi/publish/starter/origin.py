"""Where this installation came from, as pip records it in ``direct_url.json`` (PEP 610)."""

import json
import re
from importlib import metadata

_PUBLIC = re.compile(r"https://(?:[a-z0-9-]+\.)+(?P<ending>[a-z]+)/[\w./+~%-]+", re.ASCII | re.I)
"""A named host and a path. It admits no login, port, IP address or query, which may be a key."""
_PRIVATE_ENDINGS = ("arpa", "corp", "home", "internal", "lan", "local", "localdomain", "localhost")
_PLAIN = re.compile(r"[\w./+~%:@#=-]+", re.ASCII)
"""What may stand in quotes in a workflow, and in a shell."""


def public_origin() -> str | None:
    """The address from which pip would install this very version, if it may be published."""
    try:
        record = json.loads(metadata.distribution("stuessi").read_text("direct_url.json") or "{}")
    except (metadata.PackageNotFoundError, ValueError):
        return None
    url = _PUBLIC.fullmatch(record.get("url", ""))
    if url is None or url["ending"].lower() in _PRIVATE_ENDINGS:
        return None
    if repository := record.get("vcs_info"):
        origin = f"{repository['vcs']}+{url[0]}@{repository['commit_id']}"
    elif "archive_info" in record:
        origin = url[0]
    else:
        return None
    if subdirectory := record.get("subdirectory"):
        origin += f"#subdirectory={subdirectory}"
    return origin if _PLAIN.fullmatch(origin) else None
