"""Runs the commands of README.md, docs/*.md and `--help`, and checks the links of those pages.

Each page runs its `sh` blocks in a scratch folder of the examples (an empty one for the README and the tutorials),
where a `text` block is output of the command before it with `...` for a gap, and a `usage` block is a synopsis whose
options must exist. After a fence's language, `file=NAME` saves the block or applies it if it is a `diff`, `status=0,1`
gives the exit status of each command unless all are 0, and `skip="REASON"` counts the commands without running them,
as happens by rule to those that begin with `cargo` or `tests/`. `mortise serve` gets a free port on loopback and is
stopped once it has served its page; with `&` it stays for the later commands, in which `localhost:7370` stands for it.
"""

import argparse
import http.client
import os
import re
import select
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

ROOT = Path(__file__).resolve().parents[2]
SECONDS = 300
DOCUMENTED_ADDRESS = "localhost:7370"
NOT_RUN = {"cargo ": "it builds Mortise", "tests/": "it is a test or a benchmark"}
# These need the Python package, whose own tests run them.
PYTHON_PAGES = ["docs/python.md", "docs/tutorial-python.md"]
# A help text has no place for a mark. The example house has an unmet door, and fails its IDS.
HELP_STATUS = {"configure": 1, "audit": 1}


class Failure(Exception):
    """The docs say something that is not so."""


@dataclass
class Block:
    line: int
    info: str
    lines: list[str] = field(default_factory=list)


@dataclass
class Tally:
    name: str
    commands: int = 0
    outputs: int = 0
    synopses: int = 0
    links: int = 0
    seconds: float = 0
    skipped: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    @contextmanager
    def at(self, place: object) -> Iterator[None]:
        """Records a failure, so that one run shows them all."""
        try:
            yield
        except Failure as failure:
            self.failures.append(f"{self.name}:{place}: {failure}")


def quoted(output: str) -> str:
    return "".join(f"\n    | {line}" for line in output.splitlines()[-40:])


class Shell:
    """A scratch folder, in which variables and the working folder last from one command to the next."""

    def __init__(self, program: Path, cleanup: ExitStack) -> None:
        self.cleanup = cleanup
        self.home = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="mortise-docs-")))
        for name in ("bin", "work"):
            (self.home / name).mkdir()
        (self.home / "bin/mortise").symlink_to(program)
        path = [str(self.home / "bin"), str(Path(sys.executable).parent), os.environ["PATH"]]
        self.variables = {"PATH": os.pathsep.join(path), "HOME": str(self.home), "PWD": str(self.home / "work")}
        self.address: str | None = None

    @property
    def folder(self) -> Path:
        return Path(self.variables["PWD"])

    @contextmanager
    def started(self, script: str) -> Iterator["subprocess.Popen[str]"]:
        with subprocess.Popen(
            ["bash", "-a", "-o", "pipefail", "-c", script],
            cwd=self.folder,
            env=self.variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        ) as process:
            try:
                yield process
            finally:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGTERM)
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(10)
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)

    def run(self, command: str, status: int = 0) -> str:
        if re.search(r"--host\b|\bsudo\b|://", command.replace(f"http://{DOCUMENTED_ADDRESS}", "")):
            raise Failure(f'`{command}` may reach beyond the scratch folder and loopback; mark it skip="REASON"')
        if re.search(r"\bmortise serve\b(?! --help)", command):
            return self.serve(command)
        if DOCUMENTED_ADDRESS in command:
            if self.address is None:
                raise Failure(f"`{command}` needs `mortise serve &` before it")
            command = command.replace(DOCUMENTED_ADDRESS, self.address)
        with self.started(f"trap 'env -0 > ~/variables' EXIT\n{command}") as process:
            try:
                output = process.communicate(timeout=SECONDS)[0]
            except subprocess.TimeoutExpired:
                raise Failure(f"`{command}` did not end within {SECONDS} s") from None
        self.variables = dict(pair.split("=", 1) for pair in (self.home / "variables").read_text().split("\0") if pair)
        if process.returncode != status:
            raise Failure(f"`{command}` has status {process.returncode}, not {status}{quoted(output)}")
        return output

    def serve(self, command: str) -> str:
        words = shlex.split(re.sub(r" --no-open\b| --port[ =]\d+", "", command), comments=True)
        stays = words[-1] == "&"
        if words[:2] != ["mortise", "serve"]:
            raise Failure(f"`{command}` must begin with `mortise serve`")
        words = [*(words[:-1] if stays else words), "--port", "0", "--no-open"]
        with ExitStack() as running:
            process = running.enter_context(self.started(f"exec {shlex.join(words)}"))
            assert process.stdout
            output = ""
            while not (found := re.search(r"http://((?:127\.0\.0\.1|localhost):\d+)\S*\n", output)):
                is_ready = select.select([process.stdout], [], [], SECONDS)[0]
                if not is_ready or not (more := os.read(process.stdout.fileno(), 4096)):
                    raise Failure(f"`{command}` printed no address on loopback{quoted(output)}")
                output += more.decode(errors="replace")
            connection = http.client.HTTPConnection(found[1], timeout=SECONDS)
            try:
                connection.request("GET", "/")
                reply = connection.getresponse()
                if reply.status != 200 or b"<html" not in reply.read():
                    raise Failure(f"`{command}` serves no page, with status {reply.status}")
            except (OSError, http.client.HTTPException) as error:
                raise Failure(f"`{command}` serves no page: {error}") from None
            finally:
                connection.close()
            if stays:
                self.address = found[1]
                self.cleanup.enter_context(running.pop_all())
        return output


def parse(page: Path) -> tuple[list[Block], list[tuple[int, str]]]:
    """The fenced blocks, and the numbered lines outside them."""
    blocks: list[Block] = []
    prose = []
    indent = None
    for number, line in enumerate(page.read_text(encoding="utf-8").splitlines(), 1):
        fence = re.fullmatch(r"( *)```([^`]*)", line)
        if fence and indent is None:
            indent = fence[1]
            blocks.append(Block(number, fence[2]))
        elif fence:
            indent = None
        elif indent is None:
            prose.append((number, line))
        else:
            blocks[-1].lines.append(line.removeprefix(indent))
    if indent is not None:
        raise Failure(f"the fence of line {blocks[-1].line} is never closed")
    return blocks, prose


def commands(block: Block) -> Iterator[tuple[int, str]]:
    command = ""
    for number, line in enumerate(block.lines, block.line + 1):
        command += line.removesuffix("\\")
        if not line.endswith("\\"):
            if command.strip() and not command.startswith("#"):
                yield number, command
            command = ""


def reason_by_rule(command: str) -> str | None:
    return next((reason for start, reason in NOT_RUN.items() if command.startswith(start)), None)


def check_output(block: Block, output: str) -> None:
    """Lines must follow each other as they do in the block. Empty lines and the width of spaces do not count."""

    def squeezed(lines: list[str]) -> list[str]:
        return [" ".join(line.split()) for line in lines if line.strip()]

    text = "".join(f"{line}\n" for line in squeezed(output.splitlines()))
    pattern = "^"
    for line in squeezed(block.lines):
        pattern += r"(?:.*\n)*?" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"
        if not re.search(pattern, text, re.MULTILINE):
            raise Failure(f"the output lacks `{line}` at this place{quoted(output)}")


def check_synopsis(synopsis: str, shell: Shell) -> None:
    found = re.match(r"mortise(?: +[a-z-]+)+", synopsis)
    if not found:
        raise Failure(f"`{synopsis}` is no synopsis of a command")
    option = r"(?<![\w-])--?[a-z][a-z-]*"
    known = re.findall(option, shell.run(f"{found[0].split(' -')[0]} --help"))
    if unknown := [name for name in re.findall(option, synopsis) if name not in known]:
        raise Failure(f"`{found[0]}` has no {', '.join(unknown)}")


def save(block: Block, file: Path, is_diff: bool) -> None:
    if not is_diff:
        file.write_text("".join(f"{line}\n" for line in block.lines), encoding="utf-8")
        return
    text = file.read_text(encoding="utf-8") if file.is_file() else ""
    for hunk in "\n".join(block.lines).split("\n...\n"):
        old, new = ("".join(f"{line[1:]}\n" for line in hunk.split("\n") if line[:1] != other) for other in "+-")
        if text.count(old) != 1:
            raise Failure(f"{file.name} does not have these lines exactly once{quoted(old)}")
        text = text.replace(old, new)
    file.write_text(text, encoding="utf-8")


def run_blocks(blocks: list[Block], shell: Shell, tally: Tally) -> None:
    output: str | None = None
    has_failed = False
    for block in blocks:
        with tally.at(block.line):
            language, *words = shlex.split(block.info) or [""]
            marks = {key: value for key, _, value in (word.partition("=") for word in words)}
            if marks.keys() - {"file", "status", "skip"} or not all(marks.values()):
                raise Failure(f"`{block.info}` has an unknown or empty mark")
            if "file" in marks:
                save(block, shell.folder / marks["file"], language == "diff")
            elif language == "sh":
                listed = list(commands(block))
                statuses = marks["status"].split(",") if "status" in marks else ["0"] * len(listed)
                if len(statuses) != len(listed) or not all(map(str.isdigit, statuses)):
                    raise Failure(f"`status` needs a number for each of the {len(listed)} commands")
                for (line, command), status in zip(listed, statuses, strict=True):
                    output, has_failed = None, False
                    if reason := marks.get("skip") or reason_by_rule(command):
                        tally.skipped.append(f"{tally.name}:{line}: {command.split('  ')[0]} ({reason})")
                        continue
                    tally.commands += 1
                    with tally.at(line):
                        output = shell.run(command, int(status))
                    has_failed = output is None
            elif "skip" in marks:
                tally.skipped.append(f"{tally.name}:{block.line}: a block of {language} ({marks['skip']})")
            elif language == "text" and not has_failed:
                if output is None:
                    raise Failure("this output follows no command that is run")
                tally.outputs += 1
                check_output(block, output)
            elif language == "usage":
                for _, synopsis in commands(block):
                    tally.synopses += 1
                    check_synopsis(synopsis, shell)
            elif language != "text" and any(re.match(r"(\$ )?mortise ", line) for line in block.lines):
                raise Failure("commands belong in a block of `sh`")


def anchors(page: Path) -> set[str]:
    """Those that GitHub gives the headings."""
    found: set[str] = set()
    for _, line in parse(page)[1]:
        if heading := re.match(r"#+ (.*)", line):
            words = re.sub(r"\]\([^)]*\)", "", heading[1])
            slug = re.sub(r"[^\w -]", "", words.strip().lower()).replace(" ", "-")
            found.add(next(name for n in range(len(found) + 1) if (name := f"{slug}-{n}" if n else slug) not in found))
    return found


def check_prose(page: Path, prose: list[tuple[int, str]], tally: Tally) -> None:
    for number, line in prose:
        if line.startswith("    "):
            if reason := reason_by_rule(line.strip()):
                tally.skipped.append(f"{tally.name}:{number}: {line.strip()} ({reason})")
            elif line.strip().startswith("mortise "):
                tally.failures.append(f"{tally.name}:{number}: commands belong in a block of `sh`")
        for link in re.findall(r"\]\(([^)\s]+)", re.sub(r"(`+).*?\1", "", line)):
            if re.match(r"[a-z]+:", link):
                continue
            tally.links += 1
            name, _, anchor = unquote(link).partition("#")
            target = page.parent / name if name else page
            with tally.at(number):
                if not target.exists():
                    raise Failure(f"the link {link} leads to no file")
                if anchor and (target.suffix != ".md" or anchor not in anchors(target)):
                    raise Failure(f"the link {link} leads to no heading")


def run_page(page: Path, shell: Shell, tally: Tally) -> None:
    blocks, prose = parse(page)
    check_prose(page, prose, tally)
    if page.name != "README.md" and not page.name.startswith("tutorial-"):
        shell.run("mortise examples .")
    run_blocks(blocks, shell, tally)


def run_help(path: list[str], shell: Shell, tally: Tally) -> None:
    """Runs the examples of a command, and then those of its subcommands."""
    name = " ".join(path)
    text = shell.run(f"mortise {name} --help" if path else "mortise --help")
    examples = re.findall(r"^Example: (.*)", text, re.MULTILINE)
    if path and not examples:
        tally.failures.append(f"{tally.name}:{name}: there is no `Example:` line")
    for example in examples:
        tally.commands += 1
        with tally.at(name):
            shell.run(example, HELP_STATUS.get(name, 0))
    listing = re.findall(r"^  ([a-z][a-z-]*)", text.partition("Commands:\n")[2].partition("\n\n")[0], re.MULTILINE)
    if not path and not listing:
        raise Failure("the help lists no commands")
    for command in listing:
        if command != "help":
            run_help([*path, command], shell, tally)


def run_job(program: Path, name: str) -> Tally:
    tally, start = Tally(name), time.monotonic()
    with ExitStack() as cleanup, tally.at(1):
        shell = Shell(program, cleanup)
        if name == "help":
            shell.run("mortise examples .")
            run_help([], shell, tally)
        else:
            run_page(ROOT / name, shell, tally)
    tally.seconds = time.monotonic() - start
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the mortise binary")
    parser.add_argument("pages", nargs="*", help="only these, such as docs/ids.md, or `help`")
    arguments = parser.parse_args()
    program = arguments.program.absolute()
    if not program.is_file():
        parser.error(f"{program} is no file")
    pages = sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))
    names = arguments.pages or ["help", "README.md", *(page for page in pages if page not in PYTHON_PAGES)]
    with ThreadPoolExecutor(2) as pool:
        tallies = list(pool.map(lambda name: run_job(program, name), names))

    skipped = [line for tally in tallies for line in tally.skipped]
    failures = [line for tally in tallies for line in tally.failures]
    for tally in tallies:
        print(f"{'FAIL' if tally.failures else 'ok':4} {tally.name:32} {tally.commands:3} run {tally.seconds:5.1f} s")
    for line in skipped:
        print(f"not run: {line}")
    for line in failures:
        print(f"failed: {line}")
    kinds = ("commands", "outputs", "synopses", "links")
    checked = ", ".join(f"{sum(getattr(tally, kind) for tally in tallies)} {kind}" for kind in kinds)
    print(f"Checked {checked}; {len(skipped)} not run; {len(failures)} failed.")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
