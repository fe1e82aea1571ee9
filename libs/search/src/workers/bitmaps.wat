;; The loops over a segment's columns, 128 rows at a time. A column is 128 bytes (store/layout.ts), and every address
;; here is in bytes.
(module
  (import "index" "memory" (memory 0 65536 shared))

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

  ;; Counts, for every row, how many of the listed columns it is in. Bit k of the counts goes to the k-th of the twelve
  ;; columns at $planes.
  (func (export "count") (param $segment i32) (param $list i32) (param $listEnd i32) (param $planes i32)
    (local $planesEnd i32) (local $at i32) (local $plane i32)
    (local $carry v128) (local $old v128) (local $ones v128) (local $twos v128) (local $fours v128)
    (local $eights v128) (local $sixteens v128) (local $thirtyTwos v128)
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
      (local.set $segment (i32.add (local.get $segment) (i32.const 16)))
      (local.set $planes (i32.add (local.get $planes) (i32.const 16)))
      (br_if $vectors (i32.ne (local.get $planes) (local.get $planesEnd))))))
