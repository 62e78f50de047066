# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The inner loop: take every state of one table through a few moves into the next table.

There are two moves. `Edge` lays the strands of a new edge. `Join` takes one more edge of the
current vertex into its vertex figure, which grows as a path from `start` to `tip` until it
closes. Both are described in programme.py. Each method below tries its choices depth first and
leaves the ends as it found them.

With a symmetry, an end stands for its whole orbit, and joining two ends joins all their images.
"""

import itertools
from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.doubletrace.counting.state import (
    GONE,
    MIRROR,
    PAIRED,
    SINGLE,
    START,
    TIP,
    End,
    Figure,
    Spelling,
)
from cython.cimports.doubletrace.counting.table import Table
from cython.cimports.libc.stdint import uint64_t
from cython.cimports.libc.stdlib import calloc, free

NONE = cython.declare(cython.int, -1)

Move = cython.struct(
    ways=cython.int,  # of an Edge, each with four of `fresh`
    fresh=End[16],
    vertex=cython.int,
    degree=cython.int,  # 0 for an Edge
    stabiliser=cython.int,
    forbidden=cython.int,
    last=cython.bint,
)


@cython.final
@cython.cclass
class Stage:
    source: Table
    target: Table
    before: Spelling
    after: Spelling
    moves: cython.pointer[Move]
    stop: cython.pointer[Move]
    ends: cython.pointer[End]
    key: cython.pointer[uint64_t]
    weight: cython.pointer[uint64_t]
    count: cython.int  # of ends, gone ones included
    mirrors: cython.int
    doublings: cython.int  # the choices made so far stand for 2**doublings equal ones
    order: cython.int
    reflects: cython.bint
    directed: cython.bint
    final: cython.bint
    effort: cython.long
    halvings: cython.int  # taken out of every weight, to keep the weights short

    def __init__(
        self,
        moves: Sequence[Any],
        source: Table | None,
        before: Spelling,
        target: Table,
        after: Spelling,
        symmetry: tuple[int, bool],
        final: bool,
    ) -> None:
        """`symmetry` is its order and whether it reflects. No source means the empty state."""
        self.source, self.before, self.target, self.after = source, before, target, after
        self.order, self.reflects = symmetry
        self.directed, self.final = after.directed, final
        room = 2 * before.most_nodes + 4 * len(moves)
        self.moves = cython.cast(cython.pointer[Move], calloc(len(moves), cython.sizeof(Move)))
        self.ends = cython.cast(cython.pointer[End], calloc(room, cython.sizeof(End)))
        self.key = cython.cast("uint64_t*", calloc(after.key_words + target.limbs, 8))
        if not self.moves or not self.ends or not self.key:
            raise MemoryError
        self.weight = self.key + after.key_words
        self.stop = self.moves
        for move in moves:
            if hasattr(move, "ways"):
                self.stop.ways = len(move.ways)
                for i, fields in enumerate(itertools.chain(*move.ways)):
                    end: cython.pointer[End] = cython.address(self.stop.fresh[i])
                    end.kind, end.mate, end.voltage, end.arrives = fields
            else:
                self.stop.vertex, self.stop.degree = move.vertex, move.degree
                self.stop.stabiliser, self.stop.forbidden = move.stabiliser, move.forbidden
                self.stop.last = move.left == 0
            self.stop += 1
        self.halvings = 0 if source is None else source.spare_twos()

    def __dealloc__(self) -> None:
        free(self.moves)
        free(self.ends)
        free(self.key)

    def advance(self, effort: cython.long) -> bool:
        """Handle about `effort` ends; return whether the source is used up."""
        done: cython.bint = self.source is None
        self.effort = effort
        with cython.nogil:
            if done:
                self.weight[0] = 1
                self._next(self.moves, _figure(NONE, NONE, 0))
            while not done and self.effort > 0 and not self.target.full:
                entry: cython.pointer[uint64_t] = self.source.take()
                if entry:
                    self._load_weight(entry + self.source.key_words)
                    self._next(self.moves, self._load_state(entry))
                else:
                    done = True
            self.target.flush()
        return done

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _load_weight(self, limbs: cython.pointer[uint64_t]) -> cython.void:
        i: cython.int
        for i in range(min(self.source.limbs, self.target.limbs)):
            self.weight[i] = limbs[i] >> self.halvings
            if i + 1 < self.source.limbs:
                self.weight[i] |= limbs[i + 1] << 1 << (63 - self.halvings)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _load_state(self, key: cython.pointer[uint64_t]) -> Figure:
        figure: Figure = _figure(NONE, NONE, 0)
        self.count = self.before.read(key, self.ends, cython.address(figure.length))
        self.effort -= self.count
        self.mirrors = 0
        end: cython.int
        for end in range(self.count if self.before.has_paths else 0):
            self.mirrors += self.ends[end].kind == MIRROR
            if self.ends[end].kind == TIP:
                figure.tip, self.ends[end].kind = end, GONE
            elif self.ends[end].kind == START:
                figure.start, self.ends[end].kind = end, GONE
        return figure

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _next(self, move: cython.pointer[Move], figure: Figure) -> cython.void:
        if move == self.stop:
            self._store(figure)
        elif not move.degree:
            self._lay(move, figure)
        else:
            self._choose(move, figure)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _store(self, figure: Figure) -> cython.void:
        self._mark(figure, TIP, START)
        self.after.write(self.ends, 0 if self.final else self.count, figure.length, self.key)
        self._mark(figure, GONE, GONE)
        self.target.add(self.key, self.weight, self.doublings)
        self.effort -= self.count

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _mark(self, figure: Figure, tip: cython.int, start: cython.int) -> cython.void:
        if figure.tip != NONE:
            self.ends[figure.tip].kind = tip
        if figure.start != NONE:
            self.ends[figure.start].kind = start

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _lay(self, move: cython.pointer[Move], figure: Figure) -> cython.void:
        base: cython.int = self.count
        mirrors: cython.int = self.mirrors
        way: cython.int
        i: cython.int
        self.count += 4
        for way in range(move.ways):
            for i in range(4):
                self.ends[base + i] = move.fresh[4 * way + i]
                self.ends[base + i].mate += base
                self.mirrors += self.ends[base + i].kind == MIRROR
            if self.mirrors <= 2:
                self._next(move + 1, figure)
            self.mirrors = mirrors
        self.count = base

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _choose(self, move: cython.pointer[Move], figure: Figure) -> cython.void:
        """Take each node of the vertex as the next of its figure."""
        ends: cython.pointer[End] = self.ends
        end: cython.int
        self.effort -= self.count
        for end in range(0, self.count, 2):
            if ends[end].kind == PAIRED + move.vertex:
                alike: cython.bint = self._ends_alike(end)
                ends[end].kind = ends[end + 1].kind = GONE
                if figure.tip == NONE:
                    self._settle(move, _figure(end, end + 1, 2))
                else:
                    self.doublings += alike
                    self._enter(move, figure, end, end + 1)
                    self.doublings -= alike
                    if not alike:
                        self._enter(move, figure, end + 1, end)
                ends[end].kind = ends[end + 1].kind = PAIRED + move.vertex
            elif ends[end].kind == SINGLE + move.vertex:
                ends[end].kind = GONE
                if figure.tip == NONE:
                    self._settle(move, _figure(end, NONE, 1))
                else:
                    self._enter(move, figure, end, NONE)
                ends[end].kind = SINGLE + move.vertex
            else:
                continue
            if figure.tip == NONE:  # some cycle passes through this node, so it may come first
                return

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _ends_alike(self, end: cython.int) -> cython.bint:
        """Whether both strands of a node run side by side, so that either choice gives the same."""
        node: cython.pointer[End] = self.ends + end
        return (
            node[0].mate ^ 1 == node[1].mate
            and self.ends[node[0].mate].kind >= PAIRED
            and node[0].voltage == node[1].voltage
            and node[0].arrives == node[1].arrives
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _enter(
        self, move: cython.pointer[Move], figure: Figure, end: cython.int, other: cython.int
    ) -> cython.void:
        """Join the tip to each image of `end` at this vertex, and go on from its `other` copy."""
        finishes: cython.bint = other == NONE and figure.start == NONE and self._is_final(move)
        length: cython.int = min(figure.length + 1 + (other != NONE), 2 * move.forbidden + 2)
        for _ in range(move.stabiliser):
            if self._join(figure.tip, end, finishes):
                if other == NONE:
                    self._turn_back(move, figure.start, length)
                else:
                    self._settle(move, _figure(other, figure.start, length))
                self._unjoin(figure.tip, end)
            if move.stabiliser > 1:  # a whole turn brings the node back to where it was
                self._turn(end, move)
                if other != NONE:
                    self._turn(other, move)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _settle(self, move: cython.pointer[Move], figure: Figure) -> cython.void:
        """Leave the figure open, close it, or join its tip to the tip's own mirror image."""
        if not move.last:
            self._next(move + 1, figure)
        turns: cython.int
        for turns in range(move.stabiliser if figure.start != NONE else 0):
            laps: cython.int = move.stabiliser // _gcd(turns, move.stabiliser) if turns else 1
            if _allowed(move, figure.length // 2 * laps) and self._join(
                figure.tip, figure.start, self._is_final(move)
            ):
                self._next(move + 1, _figure(NONE, NONE, 0))
                self._unjoin(figure.tip, figure.start)
            if move.stabiliser > 1:
                self._turn(figure.start, move)
        if self.reflects and move.stabiliser == 2 and self.mirrors < 2:
            tip: cython.pointer[End] = self.ends + figure.tip
            if self.ends[tip.mate].kind != MIRROR or (
                figure.start == NONE and self._is_final(move)
            ):
                tip.kind = MIRROR
                self.mirrors += 1
                self._turn_back(move, figure.start, figure.length)
                self.mirrors -= 1
                tip.kind = GONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _turn_back(
        self, move: cython.pointer[Move], start: cython.int, length: cython.int
    ) -> cython.void:
        """Beyond its tip the figure is its own image. Grow it from its start, if that is open."""
        if start != NONE:
            self._settle(move, _figure(start, NONE, length))
        elif _allowed(move, length):
            self._next(move + 1, _figure(NONE, NONE, 0))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_final(self, move: cython.pointer[Move]) -> cython.bint:
        return self.final and move + 1 == self.stop

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _join(self, a: cython.int, b: cython.int, finishes: cython.bint) -> cython.bint:
        """Make one strand of two, if that is allowed. Only the last join may close a circuit."""
        ends: cython.pointer[End] = self.ends
        far_a: cython.int = ends[a].mate
        far_b: cython.int = ends[b].mate
        if self.directed and ends[a].arrives == ends[b].arrives:
            return False
        if far_a == b:  # the images of this loop are one circuit if its voltage generates them all
            return finishes and not self.reflects and _gcd(ends[a].voltage, self.order) == 1
        if ends[far_a].kind == MIRROR and ends[far_b].kind == MIRROR:
            return finishes
        ends[far_a].mate, ends[far_b].mate = far_b, far_a
        ends[far_a].voltage = ends[b].voltage - ends[a].voltage
        ends[far_b].voltage = ends[a].voltage - ends[b].voltage
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _unjoin(self, a: cython.int, b: cython.int) -> cython.void:
        ends: cython.pointer[End] = self.ends
        ends[ends[a].mate].mate, ends[ends[a].mate].voltage = a, -ends[a].voltage
        ends[ends[b].mate].mate, ends[ends[b].mate].voltage = b, -ends[b].voltage

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _turn(self, end: cython.int, move: cython.pointer[Move]) -> cython.void:
        """Let the next image of `end` at the same vertex stand for its orbit."""
        here: cython.pointer[End] = self.ends + end
        here.voltage = (here.voltage + self.order // move.stabiliser) % self.order
        self.ends[here.mate].voltage = -here.voltage
        here.arrives ^= self.reflects and self.directed


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _figure(tip: cython.int, start: cython.int, length: cython.int) -> Figure:
    figure = cython.declare(Figure)
    figure.tip, figure.start, figure.length = tip, start, length
    return figure


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _allowed(move: cython.pointer[Move], neighbours: cython.int) -> cython.bint:
    """Whether the vertex figure may have a cycle through this many neighbours."""
    return neighbours > move.forbidden or neighbours == move.degree


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _gcd(a: cython.int, b: cython.int) -> cython.int:
    while b:
        a, b = b, a % b
    return a if a > 0 else -a
