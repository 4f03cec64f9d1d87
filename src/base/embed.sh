#!/bin/sh
# Prints the C source that implements embedded.h for the files named as arguments.
set -eu
echo '#include "base/embedded.h"'
echo '#include <string.h>'
number=0
for file; do
    number=$((number + 1))
    echo "static const unsigned char file${number}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
done
echo 'static const Source files[] = {'
number=0
for file; do
    number=$((number + 1))
    echo "{\"$file\", (const char *)file$number, sizeof file$number - 1},"
done
cat <<'END'
};
const Source *embedded_find(const char *path) {
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (strcmp(files[i].name, path) == 0)
            return &files[i];
    return NULL;
}
END
