(** What a claim about a WCNF text means.

    This file and the statement in Soundness.v are all that a reader has to agree with.
    [N] is the natural numbers, [positive] those from 1, and [Z] the integers: all unbounded. *)

From Coq Require Import Ascii String Bool List NArith ZArith.
Import ListNotations.
Local Open Scope N_scope.

(** * Formulas, cost and optimum *)

Inductive literal := Plus (variable : positive) | Minus (variable : positive).
Inductive weight := Hard | Soft (amount : N).
Record clause := Clause { weight_of : weight; literals : list literal }.
Definition formula := list clause.
Definition assignment := positive -> bool.

Definition holds (a : assignment) (l : literal) : bool :=
  match l with Plus v => a v | Minus v => negb (a v) end.

Definition satisfies (a : assignment) (c : clause) : bool := existsb (holds a) (literals c).

Definition feasible (a : assignment) (f : formula) : Prop :=
  forall c, In c f -> weight_of c = Hard -> satisfies a c = true.

(** The weight of the soft clauses that are false. *)
Fixpoint cost (a : assignment) (f : formula) : N :=
  match f with
  | [] => 0
  | c :: rest =>
      match weight_of c, satisfies a c with Soft w, false => w | _, _ => 0 end + cost a rest
  end.

Definition none_below (f : formula) (n : N) : Prop := forall a, feasible a f -> n <= cost a f.
Definition attained (f : formula) (n : N) : Prop := exists a, feasible a f /\ cost a f = n.

Inductive claim :=
| Optimum (n : N)
| Between (lower upper : N)
| AtLeast (lower : N)
| Unsatisfiable.

Definition true_of (f : formula) (c : claim) : Prop :=
  match c with
  | Optimum n => none_below f n /\ attained f n
  | Between lower upper => none_below f lower /\ attained f upper
  | AtLeast lower => none_below f lower
  | Unsatisfiable => forall a, ~ feasible a f
  end.

(** * From bytes to lines of words *)

Definition text := list ascii.

Definition is (word : text) (s : string) : bool :=
  if list_eq_dec ascii_dec word (list_ascii_of_string s) then true else false.

Definition line_end (c : ascii) : bool := (c =? "010")%char || (c =? "013")%char. (* LF, CR *)
Definition blank (c : ascii) : bool := (c =? " ")%char || (c =? "009")%char. (* space, tab *)
Definition nonempty {A} (l : list A) : bool := match l with [] => false | _ => true end.

(** The pieces between the separators. *)
Fixpoint pieces (separator : ascii -> bool) (t : text) : list text :=
  match t with
  | [] => [[]]
  | c :: rest =>
      let later := pieces separator rest in
      if separator c then [] :: later else (c :: hd [] later) :: tl later
  end.

(** A comment begins with a "c", at the start of a line or after the word "0", and ends the line. *)
Fixpoint uncommented (may_begin : bool) (words : list text) : list text :=
  match words with
  | [] => []
  | word :: rest =>
      if may_begin && (hd " " word =? "c")%char then [] else word :: uncommented (is word "0") rest
  end.

Definition words_of (line : text) : list text :=
  uncommented true (filter nonempty (pieces blank line)).

Definition lines_of (t : text) : list (list text) :=
  filter nonempty (map words_of (pieces line_end t)).

(** * Decimal numbers. [None] stands for "has no meaning". *)

Notation "'let?' x := o 'in' rest" := (match o with Some x => rest | None => None end)
  (at level 200, x pattern, right associativity).

Definition digit (c : ascii) : option N :=
  match c with
  | "0" => Some 0 | "1" => Some 1 | "2" => Some 2 | "3" => Some 3 | "4" => Some 4
  | "5" => Some 5 | "6" => Some 6 | "7" => Some 7 | "8" => Some 8 | "9" => Some 9
  | _ => None
  end%char.

Fixpoint digits (so_far : N) (word : text) : option N :=
  match word with
  | [] => Some so_far
  | c :: rest => let? d := digit c in digits (10 * so_far + d) rest
  end.

Definition natural (word : text) : option N := if nonempty word then digits 0 word else None.

Definition integer (word : text) : option Z :=
  if (hd " " word =? "-")%char
  then let? n := natural (tl word) in Some (- Z.of_N n)%Z
  else let? n := natural word in Some (Z.of_N n).

(** * The three forms of WCNF *)

(** The new form, which has no header, is [Weighted None]. *)
Inductive form := Weighted (top : option N) | Unweighted.

(** "p cnf VARIABLES CLAUSES" or "p wcnf VARIABLES CLAUSES [TOP]". The two counts bind nothing. *)
Definition header (line : list text) : option form :=
  match line with
  | p :: kind :: numbers =>
      match is p "p", is kind "cnf", is kind "wcnf", map natural numbers with
      | true, true, _, [Some _; Some _] => Some Unweighted
      | true, _, true, [Some _; Some _] => Some (Weighted None)
      | true, _, true, [Some _; Some _; Some top] => Some (Weighted (Some top))
      | _, _, _, _ => None
      end
  | _ => None
  end.

Definition weight_in (top : option N) (word : text) : option weight :=
  if is word "h" then Some Hard else
  let? w := natural word in
  match top with
  | Some t => Some (if t <=? w then Hard else Soft w)
  | None => Some (Soft w)
  end.

(** A clause is its weight, its literals and a 0, on any lines. After "p cnf" no weight is
    written, and it is 1. [open] is the clause that has begun and not yet ended. *)
Fixpoint clauses_in (fo : form) (open : option clause) (words : list text) : option formula :=
  match words, open, fo with
  | [], None, _ => Some []
  | [], Some _, _ => None
  | word :: rest, None, Weighted top =>
      let? w := weight_in top word in clauses_in fo (Some (Clause w [])) rest
  | word :: rest, _, _ =>
      let (w, ls) := match open with Some c => c | None => Clause (Soft 1) [] end in
      let? number := integer word in
      match number with
      | Zpos v => clauses_in fo (Some (Clause w (Plus v :: ls))) rest
      | Zneg v => clauses_in fo (Some (Clause w (Minus v :: ls))) rest
      | Z0 => let? f := clauses_in fo None rest in Some (Clause w ls :: f)
      end
  end.

Definition meaning (instance : text) : option formula :=
  let lines := lines_of instance in
  match header (hd [] lines) with
  | Some fo => clauses_in fo None (concat (tl lines))
  | None => clauses_in (Weighted None) None (concat lines)
  end.
