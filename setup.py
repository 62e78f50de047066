"""Compile every module whose first line is a `# cython:` directive."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

ROOTS = ["pipeline", "workers"]

# No -march=native: the nodes of a cluster differ.
extensions = [
    Extension(
        ".".join(path.relative_to(root).with_suffix("").parts),
        [path.as_posix()],
        extra_compile_args=["-O3", "-g0"],
    )
    for root in ROOTS
    for path in sorted(Path(root).rglob("*.py"))
    if path.read_bytes().startswith(b"# cython:")
]

setup(
    ext_modules=cythonize(extensions, build_dir="build/cython", include_path=ROOTS),
    options={"build_ext": {"parallel": min(4, os.cpu_count() or 1)}},
)
