/* Results and stamps are numbered entries. A result is the number of its stamp, its key with a NUL,
 * and its contents. On the disk an entry appears whole or not at all, and ends with a checksum. */
#include "typeset/cache.h"

#include <inttypes.h>
#include <string.h>

#include "base/source.h"
#include "base/text.h"
#include "os/file.h"
#include "os/folder.h"
#include "os/staging.h"
#include "typeset/search.h"

/* Trimming goes well below the limit, so that it is seldom needed. */
static const size_t MOST_BYTES = 32 * MEGABYTE, TRIMMED_BYTES = 24 * MEGABYTE;

/* FORMAT must rise with any change to what an entry holds or means. */
enum { FORMAT = 4, NAME_DIGITS = 16, BLOCK_BYTES = 4096 };

Cache *cache_open(Pool *pool, bool on_disk) {
    Cache *cache = POOL_NEW(pool, Cache, 1);
    const char *caches = on_disk ? folder_for_caches(pool) : NULL;
    cache->memo = memo_open(pool);
    cache->folder = caches ? path_join(pool, caches, "odfmp") : NULL;
    cache->conditions = text_hash(text_format(pool, "%s %d %zu %" PRIx64, ODFMP_VERSION, FORMAT,
                                              sizeof(size_t), search_fingerprint(pool)));
    return cache;
}

static const char *entry_path(Pool *pool, const Cache *cache, uint64_t number) {
    return text_format(pool, "%s/%016" PRIx64, cache->folder, number);
}

static bool read_entry(const Cache *cache, uint64_t number, Buffer *entry) {
    uint64_t sum = 0;
    if (!cache->folder || file_read(entry_path(entry->pool, cache, number), MOST_BYTES, entry) ||
        entry->length < sizeof sum)
        return false;
    memcpy(&sum, entry->bytes + entry->length - sizeof sum, sizeof sum);
    buffer_cut(entry, entry->length - sizeof sum);
    return sum == (number ^ bytes_hash(entry->bytes, entry->length));
}

static void keep_entry(Cache *cache, uint64_t number, const Buffer *entry, bool lasting) {
    Pool *pool = entry->pool;
    memo_put(cache->memo, number, entry->bytes, entry->length);
    if (!cache->folder || !lasting)
        return;
    const char *path = entry_path(pool, cache, number);
    uint64_t sum = number ^ bytes_hash(entry->bytes, entry->length);
    Buffer summed = {.pool = pool};
    Staged *staged = NULL;
    buffer_add(&summed, entry->bytes, entry->length);
    buffer_add(&summed, (const char *)&sum, sizeof sum);
    if (!atomic_exchange(&cache->written, true) || !file_exists(cache->folder))
        folders_make(pool, path, true);
    if (!staged_write(pool, path, &summed, &staged))
        (void)staged_publish(staged);
    staged_discard(staged);
}

static uint64_t number_of(Pool *pool, const Cache *cache, const char *home, const char *key) {
    return cache->conditions ^ text_hash(text_format(pool, "%s\n%s", home ? home : "", key));
}

/* A stamp that is in the memo has held in this call. */
static bool recall_stamp(Cache *cache, const char *home, uint64_t number, Buffer *stamp) {
    if (memo_get(cache->memo, number, stamp))
        return true;
    if (!read_entry(cache, number, stamp) ||
        !stamp_holds((StampSite){stamp->pool, cache->memo, home}, stamp))
        return false;
    memo_put(cache->memo, number, stamp->bytes, stamp->length);
    return true;
}

bool cache_recall(Cache *cache, const char *home, const char *key, Buffer *contents,
                  Strings *files) {
    Pool *pool = contents->pool;
    Buffer entry = {.pool = pool}, stamp = entry;
    uint64_t number = number_of(pool, cache, home, key), stamp_number = 0;
    size_t head = sizeof stamp_number + strlen(key) + 1, known_files = files->count;
    if (!(memo_get(cache->memo, number, &entry) || read_entry(cache, number, &entry)) ||
        entry.length < head || strcmp(entry.bytes + sizeof stamp_number, key) != 0)
        return false;
    memcpy(&stamp_number, entry.bytes, sizeof stamp_number);
    if (!recall_stamp(cache, home, stamp_number, &stamp))
        return false;
    stamp_list_files(&stamp, files);
    buffer_add(contents, entry.bytes + head, entry.length - head);
    pool_release(pool, entry.bytes);
    pool_release(pool, files->count == known_files ? stamp.bytes : NULL);
    return true;
}

void cache_keep(Cache *cache, const char *home, Strings keys, const Buffer *contents,
                const Stamp *stamp) {
    Pool *pool = stamp->bytes.pool;
    uint64_t stamp_number =
        bytes_hash(stamp->bytes.bytes, stamp->bytes.length) ^ number_of(pool, cache, home, "");
    for (size_t i = 0; i < keys.count; i++) {
        Buffer entry = {.pool = pool};
        buffer_add(&entry, (const char *)&stamp_number, sizeof stamp_number);
        buffer_add(&entry, keys.items[i], strlen(keys.items[i]) + 1);
        buffer_add(&entry, buffer_text(contents + i), contents[i].length);
        keep_entry(cache, number_of(pool, cache, home, keys.items[i]), &entry, !stamp->fleeting);
    }
    /* Last, so that trimming takes it after its results. */
    keep_entry(cache, stamp_number, &stamp->bytes, !stamp->fleeting);
}

typedef struct {
    const char *path;
    double written;
    size_t bytes;
} CacheFile;

static int by_age(const void *a, const void *b) {
    return number_order(((const CacheFile *)a)->written, ((const CacheFile *)b)->written);
}

void cache_trim(Pool *pool, Cache *cache) {
    ARRAY(CacheFile) files = {0};
    Strings names = atomic_load(&cache->written) ? folder_list(pool, cache->folder) : (Strings){0};
    size_t total = 0;
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i], *path = path_join(pool, cache->folder, name);
        if (strspn(name, "0123456789abcdef") != NAME_DIGITS || name[NAME_DIGITS])
            continue; /* it is not ours to remove */
        FileStatus status = file_status(path);
        size_t bytes = ((size_t)status.size / BLOCK_BYTES + 1) * BLOCK_BYTES;
        ARRAY_PUSH(pool, files, (CacheFile){path, status.changed, bytes});
        total += bytes;
    }
    if (total <= MOST_BYTES)
        return;
    ARRAY_SORT(files, by_age);
    for (size_t i = 0; i < files.count && total > TRIMMED_BYTES; i++) {
        file_remove(files.items[i].path);
        total -= files.items[i].bytes;
    }
}
