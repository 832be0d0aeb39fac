(* maxsat-verified INSTANCE PROOF: [Checker.check], with each file fed to it byte by byte. *)

open Checker

let text characters = String.of_seq (List.to_seq characters)
let stop code message = prerr_endline message; exit code

let run on_line start finish path =
  let channel = open_in_bin path in
  let rec go reading =
    match input_char channel with
    | byte -> go (feed on_line reading byte)
    | exception End_of_file -> reading
    | exception Sys_error cause -> raise (Sys_error (path ^ ": " ^ cause))
  in
  let reading = go (begin0 start) in
  match finish (end_line on_line reading) with
  | Ok value -> value
  | Failed (kind, why) ->
      let code, word =
        match kind with
        Refused -> 1, "refused" | Unreadable -> 2, "error" | PastLimit -> 3, "undecided"
      in
      let line = text (decimal reading.line_number) in
      stop code (Printf.sprintf "%s: %s, line %s: %s" word path line (text why))

let () =
  (* Most of what is built stays, so collecting often gains little. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200 };
  match Sys.argv with
  | [| _; instance; proof |] -> (
      try
        let formula = run read_line no_lines formula_read instance in
        let claim = run check_line (Unclaimed formula) conclusion proof in
        print_endline ("verified: " ^ text (show claim))
      with
      | Sys_error cause -> stop 2 ("error: " ^ cause)
      | Stack_overflow | Out_of_memory -> stop 3 "undecided: past this machine's limit on memory")
  | _ -> stop 2 "usage: maxsat-verified INSTANCE PROOF"
