"""Compile every module whose first line is a `# cython:` directive."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOTS = ["pipeline", "workers"]


class ParallelBuild(build_ext):
    def build_extensions(self):
        self.parallel = min(4, os.cpu_count() or 1)
        super().build_extensions()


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

if __name__ == "__main__":
    setup(
        ext_modules=cythonize(extensions, build_dir="build/cython", include_path=ROOTS),
        cmdclass={"build_ext": ParallelBuild},
    )
