"""The interpreter of programs, in vector instructions.

It is compiled once for each precision, and not for each formula, which would cost a schedule of many kinds of beam more
than it saved. An instruction works through a whole block of lanes, so that the cost of decoding it is shared. No lane
ever meets another.
"""

from collections.abc import Callable
from functools import cache

from slsbeta.reliability.kernels.machine_code import Writer, compiled
from slsbeta.reliability.kernels.program import DATA_POINTER, FUSED, OPCODES, VECTOR

_OPERANDS = {"where": "abc"} | dict.fromkeys(("sqrt", "floor", "exp", "log"), "a")
_ONLY_FOR = {"between": 4, "gather": 8, "scatter": 8}  # the size of number with which alone they occur

# A job is nine words: the instructions, the ends of their three sections, the registers, the lanes in a block, the
# numbers of rows and of lanes, and the array of the rows' starts. Five words for each source follow: its array, and the
# bytes to the next row, lane, column and start. A table has its last index in place of the second.
# Where the lanes are listed rows, the fifth is the array that lists them.
# An array is given by its `id`, since asking numpy for the address of its data takes longer than a small kernel.
# `optnone` halves the time of compiling. The blocks then stay as they are written, so each must follow the one that
# usually leads to it.
_MODULE = """
define void @run(ptr %job) optnone noinline {{
entry:
  {job}
  %code = inttoptr i64 %job0 to ptr
  %each_row = getelementptr [5 x i32], ptr %code, i64 %job1
  %each_block = getelementptr [5 x i32], ptr %code, i64 %job2
  %end = getelementptr [5 x i32], ptr %code, i64 %job3
  %registers = inttoptr i64 %job4 to ptr
  %starts_array = inttoptr i64 %job8 to ptr
  %starts_field = getelementptr i8, ptr %starts_array, i64 {data_pointer}
  %starts = load ptr, ptr %starts_field
  %sources = getelementptr i64, ptr %job, i64 9
  call void @section(ptr %code, ptr %each_row, ptr %registers, ptr %sources, i64 0, i64 0, i64 0, i64 {lanes})
  br label %rows
rows:
  %row = phi i64 [0, %entry], [%next_row, %row_done]
  %start_at = getelementptr i64, ptr %starts, i64 %row
  %start = load i64, ptr %start_at
  call void @section(ptr %each_row, ptr %each_block, ptr %registers, ptr %sources, i64 %row, i64 0, i64 0, i64 {lanes})
  br label %blocks
blocks:
  %first = phi i64 [0, %rows], [%next_first, %blocks]
  %left = sub i64 %job7, %first
  %count = call i64 @llvm.smin.i64(i64 %left, i64 %job5)
  call void @section(ptr %each_block, ptr %end, ptr %registers, ptr %sources,
                     i64 %row, i64 %start, i64 %first, i64 %count)
  %next_first = add i64 %first, %job5
  %more_lanes = icmp slt i64 %next_first, %job7
  br i1 %more_lanes, label %blocks, label %row_done
row_done:
  %next_row = add i64 %row, 1
  %more_rows = icmp slt i64 %next_row, %job6
  br i1 %more_rows, label %rows, label %done
done:
  ret void
}}

define void @section(ptr %from, ptr %to, ptr %registers, ptr %sources,
                     i64 %row, i64 %start, i64 %first, i64 %count) optnone noinline {{
entry:
  %bytes = mul i64 %count, {size}
  %empty = icmp eq ptr %from, %to
  br i1 %empty, label %done, label %decode
done:
  ret void
next:
  %over = icmp eq ptr %following, %to
  br i1 %over, label %done, label %decode
decode:
  %at = phi ptr [%from, %entry], [%following, %next]
  %following = getelementptr [5 x i32], ptr %at, i64 1
  %opcode = load i32, ptr %at
  {decode}
  switch i32 %opcode, label %never [{cases}]
never:
  unreachable
  {instructions}
}}
declare i64 @llvm.smin.i64(i64, i64)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
"""


@cache
def of_size(size: int) -> Callable[[bytes], None]:
    """For numbers of `size` bytes. It takes the bytes of a job."""
    return compiled(_Interpreter(size).module())


class _Interpreter(Writer):
    def module(self) -> str:
        special = {"take": self._take, "load": self._move, "store": self._move, "splat": self._splat}
        special |= {"gather": self._move_listed, "scatter": self._move_listed, "between": self._between}
        needed = {name: code for code, name in enumerate(OPCODES) if _ONLY_FOR.get(name, self.size) == self.size}
        for name in needed:
            self.lines.append(f"{name}:")
            special.get(name, self._fused if name in FUSED else self._elementwise)(name)
        job = (f"%at{k} = getelementptr i64, ptr %job, i64 {k}\n%job{k} = load i64, ptr %at{k}" for k in range(9))
        decode = (
            f"%{name}_at = getelementptr i32, ptr %at, i64 {k}\n%{name}_short = load i32, ptr %{name}_at\n"
            f"%{name} = sext i32 %{name}_short to i64"
            for k, name in enumerate("dabc", 1)
        )
        return _MODULE.format(
            job="\n".join(job),
            lanes=self.lanes,
            data_pointer=DATA_POINTER,
            size=self.size,
            decode="\n".join(decode),
            cases=" ".join(f"i32 {code}, label %{name}" for name, code in needed.items()),
            instructions="\n".join(self.lines),
        ) + "\n".join(sorted(self.declarations))

    def _register(self, operand: str) -> tuple[str, str]:
        """Its address, and a mask on offsets into it, which is 0 for a shared register."""
        shared = self.emit(f"ashr i64 %{operand}, 63")
        return self.offset("%registers", f"%{operand}"), self.emit(f"xor i64 {shared}, -1")

    def _within(self, register: tuple[str, str], offset: str) -> str:
        return self.offset(register[0], self.emit(f"and i64 {offset}, {register[1]}"))

    def _word(self, number: int) -> str:
        """Of the source that the instruction names."""
        return self.emit(f"load i64, ptr {self.emit(f'getelementptr [5 x i64], ptr %sources, i64 %b, i64 {number}')}")

    def _array(self, word: int) -> str:
        """The address of the data of the array in that word of the source."""
        array = self.emit(f"inttoptr i64 {self._word(word)} to ptr")
        return self.emit(f"load ptr, ptr {self.offset(array, str(DATA_POINTER))}")

    def _data(self) -> str:
        """The address of the block's first lane, in the instruction's source and column."""
        address = self._array(0)
        for number, count in enumerate(("%row", "%first", "%c", "%start"), 1):
            address = self.offset(address, self.emit(f"mul i64 {self._word(number)}, {count}"))
        return address

    def _open_loop(self, name: str, before: str) -> str:
        """From 0, and usually over the bytes of the block. Returns the offset."""
        self.lines += [f"br label %{name}_loop", f"{name}_loop:"]
        return self.emit(f"phi i64 [0, %{before}], [%{name}_further, %{name}_loop]")

    def _close_loop(self, name: str, offset: str, step: int, end: str = "%bytes") -> None:
        self.lines.append(f"%{name}_further = add i64 {offset}, {step}")
        more = self.emit(f"icmp slt i64 %{name}_further, {end}")
        self.lines += [f"br i1 {more}, label %{name}_loop, label %{name}_done", f"{name}_done:"]
        self._finish()

    def _finish(self) -> None:
        self.lines.append("br label %next")

    def _elementwise(self, name: str) -> None:
        result, operands = self._register("d"), [self._register(each) for each in _OPERANDS.get(name, "ab")]
        offset = self._open_loop(name, name)
        values = [self.load(self._within(each, offset)) for each in operands]
        self.store(self.apply(name, *values), self._within(result, offset))
        self._close_loop(name, offset, VECTOR)

    def _fused(self, name: str) -> None:
        places = {each: self.offset("%registers", f"%{each}") for each in "abcd"}
        shared = {each: self.load(places[each]) for each in name.removeprefix("fused_")}
        if len(shared) == 3:
            self.store(self.apply("fused", *shared.values()), places["d"])
            self._finish()
            return
        offset = self._open_loop(name, name)
        at = {each: self.offset(place, offset) for each, place in places.items() if each not in shared}
        self.store(self.apply("fused", *(shared.get(each) or self.load(at[each]) for each in "abc")), at["d"])
        self._close_loop(name, offset, VECTOR)

    def _splat(self, name: str) -> None:
        """The first c numbers of the source's row, each into a shared register, from d downwards."""
        row = self.offset(self._array(0), self.emit(f"mul i64 {self._word(1)}, %row"))
        first = self.offset("%registers", "%d")
        column = self._open_loop(name, name)
        place = self.emit(f"getelementptr {self.scalar}, ptr {row}, i64 {column}")
        number = self.emit(f"load {self.scalar}, ptr {place}")
        self.store(self.repeated(number), self.offset(first, self.emit(f"mul i64 {column}, {-VECTOR}")))
        self._close_loop(name, column, 1, "%c")

    def _move(self, name: str) -> None:
        """Between a register and a source, never past the last lane: at once if both are contiguous, else singly."""
        data, register, stride = self._data(), self._register("d"), self._word(2)
        contiguous = self.emit(f"icmp eq i64 {self.emit(f'and i64 {stride}, {register[1]}')}, {self.size}")
        self.lines += [f"br i1 {contiguous}, label %{name}_whole, label %{name}_singly", f"{name}_whole:"]
        target, origin = (register[0], data) if name == "load" else (data, register[0])
        self.lines.append(f"call void @llvm.memcpy.p0.p0.i64(ptr {target}, ptr {origin}, i64 %bytes, i1 false)")
        self._finish()
        self.lines.append(f"{name}_singly:")
        step = self.emit(f"sdiv exact i64 {stride}, {self.size}")
        offset = self._open_loop(name, f"{name}_singly")
        own, outside = self._within(register, offset), self.offset(data, self.emit(f"mul i64 {offset}, {step}"))
        self._copy(*((outside, own) if name == "load" else (own, outside)))
        self._close_loop(name, offset, self.size)

    def _move_listed(self, name: str) -> None:
        """Between a register and the listed rows of a source."""
        column = self.offset(self._array(0), self.emit(f"mul i64 {self._word(3)}, %c"))
        listed = self.emit(f"getelementptr i64, ptr {self._array(4)}, i64 %first")
        register, stride = self._register("d"), self._word(2)
        offset = self._open_loop(name, name)
        row = self.emit(f"load i64, ptr {self.offset(listed, offset)}")
        own, outside = self._within(register, offset), self.offset(column, self.emit(f"mul i64 {row}, {stride}"))
        self._copy(*((outside, own) if name == "gather" else (own, outside)))
        self._close_loop(name, offset, self.size)

    def _copy(self, origin: str, target: str) -> None:
        self.lines.append(f"store {self.scalar} {self.emit(f'load {self.scalar}, ptr {origin}')}, ptr {target}")

    def _take(self, name: str) -> None:
        result, cells = self._register("d"), self._register("a")
        table, last = self._table(entries=1)
        offset = self._open_loop(name, name)
        value = self.entries(table, last, self.load(self._within(cells, offset)), self.whole)
        self.store(self.emit(f"bitcast {self.wholes} {value} to {self.reals}"), self._within(result, offset))
        self._close_loop(name, offset, VECTOR)

    def _between(self, name: str) -> None:
        """Two neighbours in the table are fetched as one number of twice the size."""
        result, cells, shares = map(self._register, "dac")
        table, last = self._table(entries=2)
        offset = self._open_loop(name, name)
        pair, twice = f"i{16 * self.size}", f"<{2 * self.lanes} x {self.scalar}>"
        both = self.entries(table, last, self.load(self._within(cells, offset)), pair)
        both = self.emit(f"bitcast <{self.lanes} x {pair}> {both} to {twice}")
        picks = (", ".join(f"i32 {2 * lane + first}" for lane in range(self.lanes)) for first in (0, 1))
        left, right = (
            self.emit(f"shufflevector {twice} {both}, {twice} poison, <{self.lanes} x i32> <{each}>") for each in picks
        )
        share = self.load(self._within(shares, offset))
        self.store(self.apply("fused", share, self.apply("subtract", right, left), left), self._within(result, offset))
        self._close_loop(name, offset, VECTOR)

    def _table(self, entries: int) -> tuple[str, str]:
        """Its address, and in every lane the last index from which so many entries can be read."""
        last = self.emit(f"sub i64 {self._word(1)}, {entries - 1}")
        return self._array(0), self.repeated(self.emit(f"sitofp i64 {last} to {self.scalar}"))
