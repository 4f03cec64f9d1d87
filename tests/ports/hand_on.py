"""Runs one of TeX's programs for stand_in.c, with paths as on Windows on the way in and out.

usage: hand_on.py OUTPUT FOLDER NAME=VALUE... -- PROGRAM ARGUMENT...
"""
import os
import re
import subprocess
import sys

DEVICES = os.environ["WINEPREFIX"] + "/dosdevices/"
DRIVES = {name.upper(): os.path.realpath(DEVICES + name).rstrip("/") + "/"
          for name in os.listdir(DEVICES) if re.fullmatch("[a-z]:", name)}
FOR_TEX = re.compile(r"TEX.*|.*(INPUTS|FONTS)|max_print_line|MISSFONT_LOG")


def for_unix(text: str) -> str:
    text = re.sub(r"\b([A-Z]:)/", lambda drive: DRIVES[drive[1]], text.replace("\\", "/"))
    return text.replace(";", ":")


def for_windows(path: str) -> str:
    marks, path = ("!!", path[2:]) if path.startswith("!!") else ("", path)
    for drive, root in sorted(DRIVES.items(), key=lambda item: -len(item[1])):
        if path.startswith(root):
            return f"{marks}{drive}/{path[len(root):]}"
    return marks + path


def rewrite_record(name: str) -> None:
    with open(name, encoding="utf-8") as record:
        lines = [line.partition(" ") for line in record.read().splitlines()]
    with open(name, "w", encoding="utf-8", newline="\r\n") as record:
        record.writelines(f"{kind} {for_windows(path)}\n" for kind, _, path in lines)


def main(printed: str, folder: str, *words: str) -> int:
    middle = words.index("--")
    variables = (entry.partition("=") for entry in words[:middle])
    os.environ.update({name: for_unix(value) for name, _, value in variables if FOR_TEX.fullmatch(name)})
    program, *arguments = map(for_unix, words[middle + 1:])
    program = os.path.basename(program).removesuffix(".exe")
    os.chdir(for_unix(folder))
    done = subprocess.run(["setpriv", "--pdeathsig=KILL", program, *arguments],
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if program == "kpsewhich":
        done.stdout = ";".join(map(for_windows, done.stdout.decode().split(":"))).encode()
    with open(for_unix(printed), "wb") as file:
        file.write(done.stdout)
    output = next((word.partition("=")[2] for word in arguments if word.startswith("-output-dir")), ".")
    record = os.path.join(output, os.path.splitext(arguments[-1])[0] + ".fls")
    if "-recorder" in arguments and os.path.exists(record):
        rewrite_record(record)
    return done.returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
