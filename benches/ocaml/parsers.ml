(* Closures: parser combinators evaluate random arithmetic. *)

(* A parser takes a list of characters, and may give a value and the characters that are left. *)
type 'a result = Failed | Parsed of 'a * char list

let return value input = Parsed (value, input)

let bind parse next input =
  match parse input with Parsed (value, rest) -> next value rest | Failed -> Failed

let either first second input = match first input with Failed -> second input | found -> found
let satisfy test = function c :: rest when test c -> Parsed (c, rest) | _ -> Failed
let literal (wanted : char) = satisfy (fun c -> c = wanted)

let rec many parse input = either (several parse) (return []) input

and several parse =
  bind parse (fun first -> bind (many parse) (fun rest -> return (first :: rest)))

let chain operand operator =
  let rec more left =
    either (bind operator (fun f -> bind operand (fun right -> more (f left right)))) (return left)
  in
  bind operand more

let operator c f = bind (literal c) (fun _ -> return (fun a b -> f a b mod 1000003))

let number =
  let add_digit total c = (total * 10) + Char.code c - 48 in
  bind
    (several (satisfy (fun c -> '0' <= c && c <= '9')))
    (fun digits -> return (List.fold_left add_digit 0 digits))

let rec sum input = chain product (either (operator '+' ( + )) (operator '-' ( - ))) input
and product input = chain factor (operator '*' ( * )) input

and factor input =
  either number
    (bind (literal '(') (fun _ ->
         bind sum (fun value -> bind (literal ')') (fun _ -> return value))))
    input

let seed = ref 1

let random limit =
  seed := !seed * 48271 mod 2147483647;
  !seed mod limit

let rec generate depth rest =
  if depth = 0 then
    let digit () = Char.chr (48 + random 10) in
    let rec digits n rest = if n = 0 then rest else digits (n - 1) (digit () :: rest) in
    digits (1 + random 4) rest
  else
    let operation rest =
      let right = generate (depth - 1) rest in
      generate (depth - 1) ("+-*".[random 3] :: right)
    in
    if random 2 = 0 then '(' :: operation (')' :: rest) else operation rest

let () =
  Scanf.scanf " %d %d" (fun rounds depth ->
      let text = generate depth [] and total = ref 0 in
      for _ = 1 to rounds do
        match sum text with
        | Parsed (value, []) -> total := !total + value
        | _ -> failwith "no parse"
      done;
      Printf.printf "%d\n" !total)
