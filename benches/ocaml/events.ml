(* Long-lived data: a simulation keeps its many pending events in a persistent leftist heap. *)

type event = { time : int; hops : int }
type heap = Empty | Heap of int * event * heap * heap

let rank = function Empty -> 0 | Heap (rank, _, _, _) -> rank

let join event a b =
  if rank a >= rank b then Heap (rank b + 1, event, a, b) else Heap (rank a + 1, event, b, a)

let rec meld a b =
  match (a, b) with
  | Empty, other | other, Empty -> other
  | Heap (_, x, a_left, a_right), Heap (_, y, b_left, b_right) ->
      if x.time <= y.time then join x a_left (meld a_right b) else join y b_left (meld a b_right)

let schedule event heap = meld (Heap (1, event, Empty, Empty)) heap
let next seed = seed * 48271 mod 2147483647

let rec fill heap size seed =
  if size = 0 then heap
  else fill (schedule { time = seed mod 1000003; hops = 0 } heap) (size - 1) (next seed)

let rec simulate heap steps seed total =
  match heap with
  | Heap (_, { time; hops }, left, right) when steps > 0 ->
      let later = { time = time + (seed mod 1000003); hops = hops + 1 } in
      simulate
        (schedule later (meld left right))
        (steps - 1) (next seed)
        (((total * 31) + time + hops) mod 1000003)
  | _ -> total

let () =
  Scanf.scanf " %d %d" (fun size steps ->
      Printf.printf "%d\n" (simulate (fill Empty size 1) steps 2 0))
