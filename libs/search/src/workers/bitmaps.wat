;; The loops over a segment's columns, 128 rows at a time. A column is 128 bytes (store/layout.ts), and every address
;; here is in bytes.
(module
  (import "index" "memory" (memory 0 65536 shared))

  ;; Reads both cache lines of every listed column in a loop so short that the waits overlap. The result is stored at
  ;; $sink only so that the reads are not compiled away.
  (func $prefetch (param $segment i32) (param $at i32) (param $listEnd i32) (param $sink i32)
    (local $column i32) (local $seen i32)
    (block $done
      (loop $columns
        (br_if $done (i32.eq (local.get $at) (local.get $listEnd)))
        (local.set $column (i32.add (local.get $segment) (i32.load (local.get $at))))
        (local.set $seen (i32.or (local.get $seen) (i32.load (local.get $column))))
        (local.set $seen (i32.or (local.get $seen) (i32.load offset=64 (local.get $column))))
        (local.set $at (i32.add (local.get $at) (i32.const 4)))
        (br $columns)))
    (i32.store (local.get $sink) (local.get $seen)))

  ;; Narrows the column at $rows to the rows that pass every clause. The list holds offsets of columns from $segment,
  ;; and an offset's lowest bit marks the last column of a clause.
  (func (export "screen") (param $segment i32) (param $list i32) (param $listEnd i32) (param $rows i32)
    (local $rowsEnd i32) (local $at i32) (local $entry i32) (local $passed v128) (local $clause v128)
    (local.set $rowsEnd (i32.add (local.get $rows) (i32.const 128)))
    (loop $vectors
      (local.set $passed (v128.load (local.get $rows)))
      (local.set $at (local.get $list))
      (block $done
        (loop $columns
          (br_if $done (i32.eq (local.get $at) (local.get $listEnd)))
          (local.set $entry (i32.load (local.get $at)))
          (local.set $at (i32.add (local.get $at) (i32.const 4)))
          (local.set $clause
            (v128.or
              (local.get $clause)
              (v128.load (i32.add (local.get $segment) (i32.and (local.get $entry) (i32.const -2))))))
          (br_if $columns (i32.eqz (i32.and (local.get $entry) (i32.const 1))))
          (local.set $passed (v128.and (local.get $passed) (local.get $clause)))
          (local.set $clause (v128.const i64x2 0 0))
          (br $columns)))
      (v128.store (local.get $rows) (local.get $passed))
      (local.set $segment (i32.add (local.get $segment) (i32.const 16)))
      (local.set $rows (i32.add (local.get $rows) (i32.const 16)))
      (br_if $vectors (i32.ne (local.get $rows) (local.get $rowsEnd)))))

  ;; Counts, for every row, how many of the listed columns it is in. The column at $output gets the rows that
  ;; reach $goal, and the twelve after it the bits of the counts, lowest first.
  (func (export "count")
    (param $segment i32) (param $list i32) (param $listEnd i32) (param $output i32) (param $goal i32)
    (local $planes i32) (local $planesEnd i32) (local $bit i32) (local $reached v128) (local $at i32) (local $plane i32)
    (local $carry v128) (local $old v128) (local $ones v128) (local $twos v128) (local $fours v128)
    (local $eights v128) (local $sixteens v128) (local $thirtyTwos v128)
    (call $prefetch (local.get $segment) (local.get $list) (local.get $listEnd) (local.get $output))
    (local.set $planes (i32.add (local.get $output) (i32.const 128)))
    (memory.fill (local.get $planes) (i32.const 0) (i32.const 1536))
    (local.set $planesEnd (i32.add (local.get $planes) (i32.const 128)))
    (loop $vectors
      (local.set $ones (local.tee $twos (local.tee $fours (v128.const i64x2 0 0))))
      (local.set $eights (local.tee $sixteens (local.tee $thirtyTwos (v128.const i64x2 0 0))))
      (local.set $at (local.get $list))
      (block $done
        (loop $columns
          (br_if $done (i32.eq (local.get $at) (local.get $listEnd)))
          (local.set $carry (v128.load (i32.add (local.get $segment) (i32.load (local.get $at)))))
          (local.set $at (i32.add (local.get $at) (i32.const 4)))
          ;; A chain of half adders, with the six low bits in registers.
          (local.set $ones (v128.xor (local.get $ones) (local.get $carry)))
          (local.set $carry (v128.andnot (local.get $carry) (local.get $ones)))
          (local.set $twos (v128.xor (local.get $twos) (local.get $carry)))
          (local.set $carry (v128.andnot (local.get $carry) (local.get $twos)))
          (local.set $fours (v128.xor (local.get $fours) (local.get $carry)))
          (local.set $carry (v128.andnot (local.get $carry) (local.get $fours)))
          (local.set $eights (v128.xor (local.get $eights) (local.get $carry)))
          (local.set $carry (v128.andnot (local.get $carry) (local.get $eights)))
          (local.set $sixteens (v128.xor (local.get $sixteens) (local.get $carry)))
          (local.set $carry (v128.andnot (local.get $carry) (local.get $sixteens)))
          (local.set $thirtyTwos (v128.xor (local.get $thirtyTwos) (local.get $carry)))
          (local.set $carry (v128.andnot (local.get $carry) (local.get $thirtyTwos)))
          ;; Few rows share 64 bits with a query, so the rest can stay in memory.
          (local.set $plane (local.get $planes))
          (loop $highBits
            (br_if $columns (i32.eqz (v128.any_true (local.get $carry))))
            (local.set $old (v128.load offset=768 (local.get $plane)))
            (v128.store offset=768 (local.get $plane) (v128.xor (local.get $old) (local.get $carry)))
            (local.set $carry (v128.and (local.get $old) (local.get $carry)))
            (local.set $plane (i32.add (local.get $plane) (i32.const 128)))
            (br $highBits))))
      (v128.store offset=0 (local.get $planes) (local.get $ones))
      (v128.store offset=128 (local.get $planes) (local.get $twos))
      (v128.store offset=256 (local.get $planes) (local.get $fours))
      (v128.store offset=384 (local.get $planes) (local.get $eights))
      (v128.store offset=512 (local.get $planes) (local.get $sixteens))
      (v128.store offset=640 (local.get $planes) (local.get $thirtyTwos))
      ;; Compares each count with the goal, from the lowest bit up.
      (local.set $reached (v128.const i64x2 -1 -1))
      (local.set $bit (i32.const 0))
      (loop $bits
        (local.set $old (v128.load (i32.add (local.get $planes) (i32.shl (local.get $bit) (i32.const 7)))))
        (local.set $reached
          (v128.bitselect
            (v128.and (local.get $reached) (local.get $old))
            (v128.or (local.get $reached) (local.get $old))
            (i32x4.splat (i32.sub (i32.const 0) (i32.and (i32.shr_u (local.get $goal) (local.get $bit)) (i32.const 1))))))
        (br_if $bits (i32.ne (local.tee $bit (i32.add (local.get $bit) (i32.const 1))) (i32.const 12))))
      (v128.store (i32.sub (local.get $planes) (i32.const 128)) (local.get $reached))
      (local.set $segment (i32.add (local.get $segment) (i32.const 16)))
      (local.set $planes (i32.add (local.get $planes) (i32.const 16)))
      (br_if $vectors (i32.ne (local.get $planes) (local.get $planesEnd))))))
