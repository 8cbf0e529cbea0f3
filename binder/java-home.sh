# shellcheck shell=bash
# Maven's package may bring a newer JRE, which would then be the `java` on PATH.
JAVA_HOME=$(dirname "$(dirname "$(readlink -f "$(command -v javac)")")")
export JAVA_HOME
