"""Lists the packages, which setuptools cannot find by itself under a namespace that has no folder."""

from setuptools import find_packages, setup

FOLDERS = ("emulator", "fiscal_memory", "models", "render")

setup(packages=[f"fiscalemu.{name}" for name in find_packages(include=[f"{each}*" for each in FOLDERS])])
