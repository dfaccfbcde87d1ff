(* Balanced trees: counts random keys in persistent red-black maps. *)

type colour = Red | Black
type tree = Leaf | Node of colour * tree * int * int * tree

let balance colour left key value right =
  match (colour, left, right) with
  | Black, Node (Red, Node (Red, a, xk, xv, b), yk, yv, c), d
  | Black, Node (Red, a, xk, xv, Node (Red, b, yk, yv, c)), d ->
      Node (Red, Node (Black, a, xk, xv, b), yk, yv, Node (Black, c, key, value, d))
  | Black, a, Node (Red, Node (Red, b, yk, yv, c), zk, zv, d)
  | Black, a, Node (Red, b, yk, yv, Node (Red, c, zk, zv, d)) ->
      Node (Red, Node (Black, a, key, value, b), yk, yv, Node (Black, c, zk, zv, d))
  | _ -> Node (colour, left, key, value, right)

let count tree key =
  let rec insert = function
    | Leaf -> Node (Red, Leaf, key, 1, Leaf)
    | Node (colour, left, k, v, right) ->
        if key < k then balance colour (insert left) k v right
        else if key > k then balance colour left k v (insert right)
        else Node (colour, left, k, v + 1, right)
  in
  match insert tree with
  | Node (_, left, k, v, right) -> Node (Black, left, k, v, right)
  | Leaf -> assert false

let rec fold f total = function
  | Leaf -> total
  | Node (_, left, key, value, right) -> fold f (f key value (fold f total left)) right

let rec grow tree size seed range =
  if size = 0 then tree
  else grow (count tree (seed mod range)) (size - 1) (seed * 48271 mod 2147483647) range

let () =
  Scanf.scanf " %d %d" (fun rounds size ->
      for round = 1 to rounds do
        let tree = grow Leaf size round size in
        let mix key value total = ((total * 31) + (key * value)) mod 1000003 in
        Printf.printf "%d\n" (fold mix 0 tree)
      done)
