"""Lists the packages, which setuptools cannot find by itself under a namespace that has no folder."""

from setuptools import find_packages, setup

FOLDERS = ("emulator", "fiscal_memory", "models", "render")

found = find_packages(include=[f"{each}*" for each in FOLDERS])
setup(packages=["fiscalemu", *(f"fiscalemu.{name}" for name in found)])
