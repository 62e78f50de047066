# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""A hash table from states to whole numbers, which is filled once and then read once.

An entry is `key_words` words of key and `limbs` words of weight, least significant first. The
first word of a key is never 0. Shards grow one at a time and are freed as they are read, so
the table needs little more than its own size and no single operation takes long.
"""

import cython
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.libc.string import memset
from cython.cimports.posix import mman

if not cython.compiled:  # Cython takes these from table.pxd
    from cython.cimports.doubletrace.counting.table import Shard, prefetch

QUEUE = cython.declare(cython.int, 32)  # entries wait here while their slots are fetched
MAPPED = cython.declare(cython.size_t, 1 << 16)  # malloc would keep freed blocks from the system


@cython.final
@cython.cclass
class Table:
    def __init__(self, key_words: cython.int, limbs: cython.int, large: cython.bint) -> None:
        self.key_words, self.limbs, self.stride = key_words, limbs, key_words + limbs
        self.shard_count = 256 if large else 1
        self.size: int = 0  # entries stored
        self.taken: int = 0  # entries read
        self.bytes: int = 0
        self.allowance = 0  # the table is `full`, and useless, once it needs more bytes than this
        self.full = self.overflowed = False
        self.low_bits = 0  # the lowest limbs of all that was added, or-ed together
        self.reading: int = 0
        self.place: int = 0
        self.waiting: int = 0
        self.shards = cython.cast("Shard*", calloc(self.shard_count, cython.sizeof(Shard)))
        self.queue = cython.cast("uint64_t*", calloc(QUEUE * (self.stride + 1) + limbs, 8))
        if not self.shards or not self.queue:
            raise MemoryError
        self.hashes = self.queue + QUEUE * self.stride
        self.sum = self.hashes + QUEUE

    def __dealloc__(self) -> None:
        self.clear()
        free(self.shards)
        free(self.queue)

    def clear(self) -> None:
        """Give the memory back now, even if a traceback still refers to the table."""
        i: cython.int
        for i in range(self.shard_count if self.shards else 0):
            self._release(self.shards + i)

    def spare_twos(self) -> int:
        """The exponent, at most 63, of a power of 2 that divides every weight."""
        twos: cython.int = 0
        while twos < 63 and not self.low_bits >> twos & 1:
            twos += 1
        return twos

    def total(self) -> int:
        """The sum of all weights."""
        total: object = 0
        i: cython.int
        for i in reversed(range(self.limbs)):
            total = cython.cast(object, total) << 64 | self.sum[i]
        return cython.cast(object, total)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def add(
        self, key: cython.pointer[uint64_t], weight: cython.pointer[uint64_t], doublings: cython.int
    ) -> cython.void:
        """Add weight * 2**doublings to the key's entry. It is stored by the next `flush`."""
        entry: cython.pointer[uint64_t] = self.queue + self.waiting * self.stride
        carry: uint64_t = 0
        i: cython.int
        for i in range(self.key_words):
            entry[i] = key[i]
        for i in range(self.limbs):
            entry[self.key_words + i] = weight[i] << doublings | carry
            carry = weight[i] >> 1 >> (63 - doublings)
        self.overflowed |= carry != 0
        hashed: uint64_t = _hash(key, self.key_words)
        shard: cython.pointer[Shard] = self.shards + (hashed & (self.shard_count - 1))
        prefetch(shard.slots + _home(shard, hashed) * self.stride)
        prefetch(shard.slots + _home(shard, hashed) * self.stride + 8)
        self.hashes[self.waiting] = hashed
        self.waiting += 1
        if self.waiting == QUEUE:
            self.flush()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def flush(self) -> cython.void:
        i: cython.int
        j: cython.int
        for i in range(self.waiting):
            entry: cython.pointer[uint64_t] = self.queue + i * self.stride
            shard: cython.pointer[Shard] = self.shards + (self.hashes[i] & (self.shard_count - 1))
            if 4 * shard.size >= 3 * shard.capacity and not self._grow(shard):
                self.full = True
                break
            slot: cython.pointer[uint64_t] = self._slot(shard, entry, self.hashes[i])
            new: cython.int = slot[0] == 0
            shard.size += new
            self.size += new
            for j in range(self.key_words):
                slot[j] = entry[j]
            entry += self.key_words
            self.low_bits |= entry[0]
            _increase(slot + self.key_words, entry, self.limbs)  # at most the sum, checked next
            self.overflowed |= _increase(self.sum, entry, self.limbs)
        self.waiting = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take(self) -> cython.pointer[uint64_t]:
        """The next entry, valid until the next call, or NULL after the last."""
        while self.reading < self.shard_count:
            shard: cython.pointer[Shard] = self.shards + self.reading
            while self.place < shard.capacity:
                slot: cython.pointer[uint64_t] = shard.slots + self.place * self.stride
                self.place += 1
                if slot[0]:
                    self.taken += 1
                    return slot
            self._release(shard)
            self.reading += 1
            self.place = 0
        return cython.NULL

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _slot(
        self, shard: cython.pointer[Shard], key: cython.pointer[uint64_t], hashed: uint64_t
    ) -> cython.pointer[uint64_t]:
        """The slot that holds the key, or the empty one where it belongs."""
        place: cython.size_t = _home(shard, hashed)
        while True:
            slot: cython.pointer[uint64_t] = shard.slots + place * self.stride
            same: cython.int = 0
            while same < self.key_words and slot[same] == key[same]:
                same += 1
            if same == self.key_words or slot[0] == 0:
                return slot
            place = place + 1 if place + 1 < shard.capacity else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _grow(self, shard: cython.pointer[Shard]) -> cython.bint:
        larger = cython.declare(Shard)
        larger.size, larger.capacity = shard.size, shard.capacity * 3 // 2 + 32
        needed: cython.size_t = larger.capacity * self.stride * 8
        if self.bytes + needed > self.allowance or larger.capacity >> 32:
            return False
        larger.slots = _zeroed(needed)
        if not larger.slots:
            return False
        self.bytes += needed
        place: cython.size_t
        i: cython.int
        for place in range(shard.capacity):
            old: cython.pointer[uint64_t] = shard.slots + place * self.stride
            if old[0]:
                new: cython.pointer[uint64_t] = self._slot(
                    cython.address(larger), old, _hash(old, self.key_words)
                )
                for i in range(self.stride):
                    new[i] = old[i]
        self._release(shard)
        shard[0] = larger
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _release(self, shard: cython.pointer[Shard]) -> cython.void:
        held: cython.size_t = shard.capacity * self.stride * 8
        if held < MAPPED:
            free(shard.slots)
        else:
            mman.munmap(shard.slots, held)
        self.bytes -= held
        shard.slots, shard.capacity = cython.NULL, 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _zeroed(size: cython.size_t) -> cython.pointer[uint64_t]:
    if size < MAPPED:
        return cython.cast("uint64_t*", calloc(size, 1))
    block: cython.p_void = mman.mmap(
        cython.NULL, size, mman.PROT_READ | mman.PROT_WRITE, mman.MAP_PRIVATE | mman.MAP_ANON, -1, 0
    )
    if block == mman.MAP_FAILED:
        return cython.NULL
    # Write first: a fresh page that is read and then written faults twice.
    return cython.cast("uint64_t*", memset(block, 0, size))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _hash(key: cython.pointer[uint64_t], words: cython.int) -> uint64_t:
    odd: uint64_t = 0x9E3779B97F4A7C15  # 2**64 over the golden ratio
    hashed: uint64_t = 0
    i: cython.int
    for i in range(words):
        hashed = (hashed ^ key[i]) * odd
        hashed = (hashed ^ hashed >> 32) * odd
        hashed ^= hashed >> 32
    return hashed


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _home(shard: cython.pointer[Shard], hashed: uint64_t) -> cython.size_t:
    return (hashed >> 32) * shard.capacity >> 32


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _increase(
    number: cython.pointer[uint64_t], by: cython.pointer[uint64_t], limbs: cython.int
) -> cython.bint:
    """Add in place, and return the carry."""
    carry: uint64_t = 0
    i: cython.int
    for i in range(limbs):
        limb: uint64_t = by[i] + carry
        number[i] += limb
        carry = (limb < carry) | (number[i] < limb)
    return carry != 0
