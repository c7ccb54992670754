"""The compiled extensions. All other metadata is in pyproject.toml."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

C_FOLDER = Path("polymat/_ext/c")
# No -march: AVX2 is chosen at run time. The kernels are exact with or without fused products.
FLAGS = ["-O2", "-g0", "-fno-wrapv", "-ffp-contract=fast", "-Wno-unused-function"]


def extension(name: str, c_sources: list[Path]) -> Extension:
    return Extension(
        f"polymat._ext.{name}",
        [f"polymat/_ext/{name}.pyx", *map(str, c_sources)],
        include_dirs=[str(C_FOLDER)],
        depends=sorted(map(str, C_FOLDER.glob("*.h"))),
        extra_compile_args=FLAGS,
    )


setup(
    ext_modules=cythonize(
        [
            extension("direct", []),
            extension("images", sorted(C_FOLDER.glob("*.c"))),
            extension("minors", []),
            extension("native", []),
            extension("packing", []),
            extension("words", []),
        ],
        compiler_directives={"language_level": 3, "wraparound": False, "cdivision": True},
    )
)
