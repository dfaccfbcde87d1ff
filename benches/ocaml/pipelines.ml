(* Lists: maps, filters, merge-sorts and groups random orders. *)

let rec merge before xs ys =
  match (xs, ys) with
  | [], rest | rest, [] -> rest
  | x :: xs', y :: ys' ->
      if before y x then y :: merge before xs ys' else x :: merge before xs' ys

let sort before items =
  let rec pass = function a :: b :: rest -> merge before a b :: pass rest | runs -> runs in
  let rec finish = function [] -> [] | [ run ] -> run | runs -> finish (pass runs) in
  finish (List.map (fun item -> [ item ]) items)

let rec group : (int * int) list -> (int * int) list = function
  | (k, a) :: (l, b) :: rest when k = l -> group ((k, a + b) :: rest)
  | first :: rest -> first :: group rest
  | [] -> []

let rec randoms size seed =
  if size = 0 then [] else seed :: randoms (size - 1) (seed * 48271 mod 2147483647)

let summary size seed =
  randoms size seed
  |> List.map (fun n -> (n mod 5003, n mod 997))
  |> List.filter (fun (_, amount) -> amount > 100)
  |> sort (fun ((a : int), _) (b, _) -> a < b)
  |> group
  |> sort (fun (_, (a : int)) (_, b) -> a > b)
  |> List.fold_left (fun total (key, amount) -> ((total * 31) + key + amount) mod 1000003) 0

let () =
  Scanf.scanf " %d %d" (fun rounds size ->
      let total = ref 0 in
      for round = 1 to rounds do
        total := !total + summary size round
      done;
      Printf.printf "%d\n" !total)
