"""pip's way in: a wheel of the package, with the libraries that the installer builds here.

It needs nothing from an index, so it also works on a cluster without a network.
"""

import base64
import hashlib
import subprocess
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

CHECKOUT = Path(__file__).resolve().parents[4]
# Without the class cache, which knows its jars by dates that pip does not keep.
NATIVE = ["lib/*.so*", "share/rapnet/lib/*.jar", "share/rapnet/launch-scripts/lib/*"]


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    version = ElementTree.parse(CHECKOUT / "pom.xml").findtext("{*}version")
    tag = "py3-none-" + sysconfig.get_platform().replace("-", "_")
    about = f"rapnet-{version}.dist-info"
    files = _installed_files()
    files[f"{about}/METADATA"] = (
        f"Metadata-Version: 2.1\nName: rapnet\nVersion: {version}\n"
        "Summary: A parallel algebraic multigrid solver\nRequires-Python: >=3.10\n"
        "Requires-Dist: numpy\nRequires-Dist: scipy\n"
    ).encode()
    files[f"{about}/WHEEL"] = f"Wheel-Version: 1.0\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = "".join(f"{name},{_digest(data)},{len(data)}\n" for name, data in files.items())
    files[f"{about}/RECORD"] = f"{record}{about}/RECORD,,\n".encode()
    name = f"rapnet-{version}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for member, data in files.items():
            wheel.writestr(member, data)
    return name


def _installed_files() -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([CHECKOUT / "launch-scripts/install", "--no-fortran", folder], check=True)
        prefix = Path(folder)
        if not (prefix / "lib/librapnet.so").exists():
            raise SystemExit("rapnet: the package needs librapnet; see above why it was left out")
        files = {
            f"rapnet/{file.name}": file.read_bytes() for file in prefix.glob("lib/python/rapnet/*")
        }
        for file in (file for pattern in NATIVE for file in prefix.glob(pattern)):
            if not file.is_symlink():
                files[f"rapnet/prefix/{file.relative_to(prefix)}"] = file.read_bytes()
        return files


def _digest(data: bytes) -> str:
    return "sha256=" + base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
