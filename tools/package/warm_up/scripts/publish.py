import subprocess


def git(*args):
    return subprocess.run(["git", *args], check=True)


if __name__ == "__main__":
    for name in ("a", "b"):
        git("push", "origin", f"HEAD:{name}")
