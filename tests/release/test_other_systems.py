"""`make dist` on a system with no apt, no boot tools, and XKB's data in another place."""
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.conftest import copy_checkout

PROGRAMS = """make sh cc as ld python3 pkg-config awk basename cat cmp cp dirname find getconf id
    mkdir rm sed sort tr xargs""".split()


@pytest.fixture(scope="module")
def system(tmp_path_factory):
    root = tmp_path_factory.mktemp("system")
    copy_checkout(root / "clack")
    (root / "bin").mkdir()
    for name in PROGRAMS:
        (root / "bin" / name).symlink_to(shutil.which(name, path="/usr/bin:/bin"))

    # This system's data differs from Debian's, so that the tables show which was read.
    xkb, locale = root / "my data/xkb", root / "opt/share/X11/locale"
    shutil.copytree("/usr/share/X11/xkb", xkb)
    (xkb / "rules/evdev.lst").write_text("! layout\n  de German\n  us English\n")
    (xkb / "symbols/de").write_text((xkb / "symbols/de").read_text().replace("udiaeresis", "U263A"))
    (locale / "en_US.UTF-8").mkdir(parents=True)
    (locale / "en_US.UTF-8/Compose").write_text('<Multi_key> <a> <b> : "☂"\n')
    (root / "pc").mkdir()
    for name, line in (("xkeyboard-config", f"xkb_base={xkb}"), ("x11", f"prefix={root}/opt")):
        (root / f"pc/{name}.pc").write_text(f"{line}\nName: a\nDescription: b\nVersion: 1\n")
    return root


def make(system, *arguments):
    return subprocess.run(["make", *arguments], cwd=system / "clack", text=True,
                          env={"PATH": str(system / "bin")}, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)


def test_the_data_is_found_through_pkg_config_or_a_setting(system):
    dist = system / "clack/build/dist"
    done = make(system, "-j1", "clean", "dist", f"PKG_CONFIG_PATH={system}/pc")
    assert done.returncode == 0, done.stdout
    assert "0x263A" in (dist / "layouts/de.h").read_text()
    assert "☂" in (dist / "clack_compose_x11.h").read_text()
    assert len(list(dist.glob("clack-*.tar.gz"))) == 1

    done = make(system, "dist", f"XKB_CONFIG_ROOT={system}/my data/xkb")
    assert done.returncode == 0, done.stdout
    assert "0x263A" in (dist / "layouts/de.h").read_text()
    assert "ß" in (dist / "clack_compose_x11.h").read_text()


def test_a_wrong_setting_is_named(system):
    done = make(system, "generator", f"XLOCALEDIR={system}")
    assert done.returncode != 0
    assert f"error: XLOCALEDIR names {system}, which has no en_US.UTF-8/Compose" in done.stdout


def test_a_missing_package_is_named_for_each_system(system):
    (system / "broken/xkbcommon").mkdir(parents=True)
    Path(system, "broken/xkbcommon/xkbcommon.h").write_text("#error\n")
    done = make(system, "dist", f"CLACK_HOST_CFLAGS=-I{system}/broken")
    assert done.returncode != 0
    for command in ("apt install libxkbcommon-dev\n", "dnf install libxkbcommon-devel\n",
                    "pacman -S libxkbcommon\n", "brew install libxkbcommon pkgconf\n"):
        assert command in done.stdout
