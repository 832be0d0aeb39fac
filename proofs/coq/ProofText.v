(** From a line of the proof text to a claim or a step.

    Nothing is proved about this file, and nothing needs to be: whatever it gives is checked.
    Comments are as in WCNF, so the name of a step cannot start with "c". *)

From MaxSAT Require Export Steps.

Inductive term := Number (z : Z) | Word (word : text) | Group (items : list term).

(** [items] is the innermost open group and [outer] are those around it, all backwards. *)
Fixpoint terms (words : list text) (items : list term) (outer : list (list term)) :=
  match words, outer with
  | [], [] => Some (reverse items)
  | [], _ => None
  | word :: rest, _ =>
      match integer word with
      | Some z => terms rest (Number z :: items) outer
      | None =>
          if is word "(" then terms rest [] (items :: outer)
          else if is word ")" then
            match outer with
            | around :: further => terms rest (Group (reverse items) :: around) further
            | [] => None
            end
          else terms rest (Word word :: items) outer
      end
  end.

Fixpoint all_onto {A} (item : term -> option A) (ts : list term) (done : list A) :=
  match ts with
  | [] => Some (reverse done)
  | t :: rest => let? x := item t in all_onto item rest (x :: done)
  end.

Definition all {A} (item : term -> option A) (ts : list term) := all_onto item ts [].

Definition a_list {A} (item : term -> option A) (t : term) : option (list A) :=
  match t with Group ts => all item ts | _ => None end.

(** Two lists of one length, side by side. *)
Fixpoint zip {A B} (xs : list A) (ys : list B) (done : list (A * B)) :=
  match xs, ys with
  | [], [] => Some (reverse done)
  | x :: xs', y :: ys' => zip xs' ys' ((x, y) :: done)
  | _, _ => None
  end.

Definition pairs {A B} (first : term -> option A) (second : term -> option B) (xs ys : term) :=
  let? l := a_list first xs in let? r := a_list second ys in zip l r [].

Definition a_positive (t : term) := match t with Number (Zpos n) => Some n | _ => None end.
Definition positives := a_list a_positive.

Definition a_natural (t : term) : option N :=
  match t with Number Z0 => Some 0 | Number (Zpos n) => Some (Npos n) | _ => None end.

Definition a_literal (t : term) : option literal :=
  match t with Number (Zpos v) => Some (Plus v) | Number (Zneg v) => Some (Minus v) | _ => None end.

Definition a_weight (t : term) : option weight :=
  match t with
  | Word word => if is word "h" then Some Hard else None
  | _ => option_map Soft (a_natural t)
  end.

Definition a_clause (t : term) : option clause :=
  match t with
  | Group (w :: ls) => let? w := a_weight w in option_map (Clause w) (all a_literal ls)
  | _ => None
  end.

Definition a_child (t : term) : option child :=
  match t with
  | Group (n :: cs) => let? n := a_natural n in option_map (Child n) (all a_clause cs)
  | _ => None
  end.

Definition a_payment (t : term) : option (positive * N) :=
  match t with
  | Group [Number (Zpos k); n] => option_map (pair k) (a_natural n)
  | _ => None
  end.

Definition a_node (t : term) : option node :=
  match t with
  | Number (Zpos k) => Some (Conflict k)
  | Group [ls] => option_map Question (a_list a_literal ls)
  | Group [Number (Zpos k); values; payments] =>
      let? values := a_list a_literal values in
      option_map (Choice k values) (a_list (a_list a_payment) payments)
  | _ => None
  end.

Definition a_meaning (t : term) : option (positive * range) :=
  match a_list a_natural t with
  | Some [Npos v; start; stop; least] => Some (v, Range start stop least)
  | _ => None
  end.

Definition an_operand (t : term) : option operand :=
  match t with
  | Number (Zpos v) => Some (Counter v)
  | Number (Zneg k) => Some (Input k)
  | _ => None
  end.

Definition a_link (t : term) : option (positive * list operand) :=
  match t with
  | Group (Number (Zpos v) :: operands) => option_map (pair v) (all an_operand operands)
  | _ => None
  end.

Definition a_step (kind : text) (fields : list term) : option step :=
  match fields with
  | [] => if is kind "paid" then Some Paid else None
  | [x] =>
      if is kind "split" then option_map Split (a_literal x)
      else if is kind "autarky" then option_map Autarky (a_list a_literal x)
      else None
  | [x; y] =>
      if is kind "lemma" then let? ls := a_list a_literal x in option_map (Implied ls) (positives y)
      else if is kind "assign" then option_map Assign (pairs a_literal a_literal x y)
      else if is kind "select" then option_map Select (pairs a_positive a_positive x y)
      else if is kind "reweigh" then let? w := a_weight x in option_map (Reweigh w) (positives y)
      else if is kind "part" then let? ns := positives x in option_map (Part ns) (a_natural y)
      else if is kind "pay-cover" then
        let? order := positives x in option_map (Cover order) (positives y)
      else None
  | [scale; ns; multipliers] =>
      if is kind "linear" then
        let? scale := a_natural scale in
        option_map (Linear scale) (pairs a_positive a_natural ns multipliers)
      else None
  | [pivots; removed; shared; children; nodes] =>
      if is kind "rewrite" then
        let? pivots := positives pivots in
        let? removed := positives removed in
        let? shared := positives shared in
        let? children := a_list a_child children in
        option_map (Rewriting pivots removed shared children) (a_list a_node nodes)
      else None
  | [n; softs; w; meanings; links; levels] =>
      if is kind "pay-core" then
        let? n := a_positive n in
        let? softs := positives softs in
        let? w := a_natural w in
        let? meanings := a_list a_meaning meanings in
        let? links := a_list a_link links in
        let? levels := positives levels in
        Some (Core n softs w (Counting meanings links levels))
      else None
  | _ => None
  end.

(** A claim comes with the true variables of its assignment. *)
Definition a_claim (kind : text) (fields : list term) : option (claim * list positive) :=
  match fields with
  | [] => if is kind "unsatisfiable" then Some (Unsatisfiable, []) else None
  | [n] => if is kind "at-least" then let? n := a_natural n in Some (AtLeast n, []) else None
  | [n; model] =>
      if is kind "optimum"
      then let? n := a_natural n in option_map (pair (Optimum n)) (positives model)
      else None
  | [lower; upper; model] =>
      if is kind "between" then
        let? lower := a_natural lower in
        let? upper := a_natural upper in
        option_map (pair (Between lower upper)) (positives model)
      else None
  | _ => None
  end.

Definition a_line {A} (entry : text -> list term -> option A) (line : list text) : option A :=
  let? fields := terms (tl line) [] [] in entry (hd [] line) fields.
