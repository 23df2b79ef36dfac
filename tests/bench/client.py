"""A small editor: it opens one file in `hop lsp`, changes it, and times what it asks."""

import json
import subprocess
import time
from pathlib import Path
from typing import Any, Self

from harness import WrongAnswer

Json = Any


def position(line: int, column: int) -> Json:
    return {"line": line, "character": column}


class Editor:
    """Lines and columns count from 0, in characters. Diagnostics are pulled, so that each answers one edit."""

    def __init__(self, hop: Path, path: Path) -> None:
        self.server = subprocess.Popen([hop, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.server.stdin and self.server.stdout
        self.to_server, self.from_server = self.server.stdin, self.server.stdout
        self.document = {"uri": path.as_uri()}
        self.last_id = self.version = 0
        self.took = 0.0
        """How long the last answer took, from the first change before it, or else from the question."""
        self.changed_at: float | None = None
        abilities = {"textDocument": {"diagnostic": {}}, "general": {"positionEncodings": ["utf-32", "utf-16"]}}
        self.request("initialize", {"capabilities": abilities, "rootUri": None, "processId": None})
        self.send({"method": "initialized", "params": {}})
        language = {".art": "mlart", ".tb": "tinybang"}.get(path.suffix, "hop")
        opened = {**self.document, "languageId": language, "version": 0, "text": path.read_text(encoding="utf-8")}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": opened}})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.server.kill()
        self.server.wait()

    def send(self, message: Json) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.to_server.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.to_server.flush()

    def receive(self) -> bytes:
        length = None
        while line := self.from_server.readline().strip():
            name, _, value = line.partition(b":")
            length = int(value) if name.lower() == b"content-length" else length
        if length is None:
            raise WrongAnswer("the server has stopped")
        return self.from_server.read(length)

    def request(self, method: str, params: Json) -> Json:
        start, self.changed_at = self.changed_at or time.perf_counter(), None
        self.last_id += 1
        self.send({"id": self.last_id, "method": method, "params": params})
        while True:
            body = self.receive()
            self.took = time.perf_counter() - start
            message = json.loads(body)
            if "method" in message:
                if "id" in message:
                    self.send({"id": message["id"], "result": None})
            elif "error" in message:
                raise WrongAnswer(f"{method}: {message['error']}")
            else:
                return message["result"]

    def ask(self, feature: str, **params: Json) -> Json:
        return self.request(f"textDocument/{feature}", {"textDocument": self.document, **params})

    def replace(self, line: int, column: int, length: int, text: str) -> None:
        self.version += 1
        self.changed_at = self.changed_at or time.perf_counter()
        change = {"range": {"start": position(line, column), "end": position(line, column + length)}, "text": text}
        document = {**self.document, "version": self.version}
        self.send({"method": "textDocument/didChange", "params": {"textDocument": document, "contentChanges": [change]}})

    def expect_errors(self, count: int) -> None:
        errors = [item["message"] for item in self.ask("diagnostic")["items"] if item["severity"] == 1]
        if len(errors) != count:
            raise WrongAnswer(f"expected {count} errors, got {len(errors)}: {errors[:2]}")

    def megabytes(self) -> float:
        """The server's resident memory."""
        command = ["ps", "-o", "rss=", "-p", str(self.server.pid)]
        return int(subprocess.run(command, capture_output=True, check=True).stdout) / 1024
