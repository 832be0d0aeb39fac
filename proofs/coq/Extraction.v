(** Writes checker.ml, and what the theorem assumes. The build fails unless that is nothing.

    Booleans, options, pairs, lists and characters become OCaml's own. Numbers stay Coq's. *)

From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlString.
From MaxSAT Require Import Checker Soundness.

Redirect "assumptions" Print Assumptions check_sound.
Extraction "checker.ml" check show decimal.
