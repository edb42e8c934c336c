"""The functions and types, as the build wrote them from Farglass's definitions."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

SCHEMA: dict[str, Any] = json.loads(Path(__file__).with_name("_schema.json").read_text(encoding="utf-8"))
