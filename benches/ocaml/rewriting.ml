(* Symbolic trees: differentiates a product again and again, and simplifies each result. *)

type term = Number of int | Variable | Sum of term * term | Product of term * term

let rec derive = function
  | Number _ -> Number 0
  | Variable -> Number 1
  | Sum (a, b) -> Sum (derive a, derive b)
  | Product (a, b) -> Sum (Product (derive a, b), Product (a, derive b))

let rec add a b =
  match (a, b) with
  | Number m, Number n -> Number (m + n)
  | Number 0, other | other, Number 0 -> other
  | Sum (x, y), _ -> add x (add y b)
  | _ -> Sum (a, b)

let rec multiply a b =
  match (a, b) with
  | Number m, Number n -> Number (m * n)
  | Number 0, _ | _, Number 0 -> Number 0
  | Number 1, other | other, Number 1 -> other
  | Product (x, y), _ -> multiply x (multiply y b)
  | _ -> Product (a, b)

let rec simplify = function
  | Sum (a, b) -> add (simplify a) (simplify b)
  | Product (a, b) -> multiply (simplify a) (simplify b)
  | atom -> atom

let rec evaluate x = function
  | Number n -> n
  | Variable -> x
  | Sum (a, b) -> (evaluate x a + evaluate x b) mod 1000003
  | Product (a, b) -> evaluate x a * evaluate x b mod 1000003

let rec factors count shift =
  if count = 0 then Number 1
  else Product (Sum (Variable, Number (count + shift)), factors (count - 1) shift)

let rec derivative order term =
  if order = 0 then term else derivative (order - 1) (simplify (derive term))

let () =
  Scanf.scanf " %d %d %d" (fun rounds count order ->
      let total = ref 0 in
      for round = 1 to rounds do
        total := !total + evaluate round (derivative order (factors count round))
      done;
      Printf.printf "%d\n" !total)
