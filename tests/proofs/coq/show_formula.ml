(* Prints the formula that the proved reader finds in each file, on one line, or "unreadable". *)

open Checker

let number n = String.of_seq (List.to_seq (decimal n))
let literal = function Plus v -> number (Npos v) | Minus v -> "-" ^ number (Npos v)
let weight = function Hard -> "h" | Soft w -> number w
let clause c = String.concat " " (weight c.weight_of :: List.rev_map literal c.literals)

let show_file path =
  let channel = open_in_bin path in
  let bytes = really_input_string channel (in_channel_length channel) in
  close_in channel;
  print_endline
    (match read (List.of_seq (String.to_seq bytes)) with
    | Ok formula -> String.concat "," (List.map clause formula)
    | Failed _ -> "unreadable")

let () = List.iter show_file (List.tl (Array.to_list Sys.argv))
