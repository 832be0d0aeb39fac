(** The reader of WCNF that is run, and why it gives just what the specification says. *)

From MaxSAT Require Export Lines.

(** [declared] is [None] before the first line. The last clause of [closed] comes first. *)
Record reader := Reader { declared : option form; unclosed : option clause; closed : formula }.

Definition no_lines : reader := Reader None None [].

Definition read_word (fo : form) (r : reader) (word : text) : result reader :=
  match unclosed r, fo with
  | None, Weighted top =>
      let* w := or_fail Unreadable "expected a weight or 'h'" (weight_in top word) in
      Ok (Reader (Some fo) (Some (Clause w [])) (closed r))
  | open, _ =>
      let (w, ls) := match open with Some c => c | None => Clause (Soft 1) [] end in
      let* number := or_fail Unreadable "expected a literal or 0" (integer word) in
      Ok match number with
         | Zpos v => Reader (Some fo) (Some (Clause w (Plus v :: ls))) (closed r)
         | Zneg v => Reader (Some fo) (Some (Clause w (Minus v :: ls))) (closed r)
         | Z0 => Reader (Some fo) None (Clause w ls :: closed r)
         end
  end.

(** A long first line is no header, and [header] would need a deep stack to say so. *)
Definition short_header (line : list text) : option form := header (firstn 6 line).

Lemma short_header_spec line : short_header line = header line.
Proof.
  do 7 (destruct line as [|? line]; [easy|]). reflexivity.
Qed.

Definition read_line (r : reader) (line : list text) : result reader :=
  let body fo := each (read_word fo) line (Reader (Some fo) (unclosed r) (closed r)) in
  match declared r with
  | Some fo => body fo
  | None =>
      match short_header line with
      | Some fo => Ok (Reader (Some fo) None [])
      | None => body (Weighted None)
      end
  end.

Definition formula_read (last : result reader) : result formula :=
  let* r := last in
  if unclosed r then Failed Unreadable "the last clause does not end with 0"
  else Ok (reverse (closed r)).

Definition read (instance : text) : result formula :=
  formula_read (end_line read_line (fold_left (feed read_line) instance (begin no_lines))).

Definition success {A} (r : result A) : option A := match r with Ok x => Some x | _ => None end.

Lemma read_words_spec fo words : forall open done,
  success (formula_read (each (read_word fo) words (Reader (Some fo) open done)))
  = let? f := clauses_in fo open words in Some (rev done ++ f).
Proof.
  induction words as [|word words IH]; intros open done.
  - destruct open; simpl; now rewrite ?reverse_rev, ?app_nil_r.
  - cbn [each clauses_in]. unfold read_word at 1. cbn [unclosed closed].
    destruct open as [[w ls]|], fo as [top|];
      (destruct (weight_in _ word) || destruct (integer word) as [[| |]|]);
      cbn [or_fail]; rewrite ?IH; try easy;
      destruct (clauses_in _ None words); simpl; now rewrite <- ?app_assoc.
Qed.

Lemma read_lines_spec fo lines : forall open done,
  each read_line lines (Reader (Some fo) open done)
  = each (read_word fo) (concat lines) (Reader (Some fo) open done).
Proof.
  induction lines as [|line lines IH]; [easy|]. cbn [each concat]. unfold read_line at 1.
  cbn [declared unclosed closed]. induction line as [|word line IHline]; intros; [apply IH|].
  cbn [each app]. destruct (read_word fo _ word) as [r|] eqn:E; [|easy].
  unfold read_word in E. cbn [unclosed closed] in E. passed E;
    try match goal with z : Z |- _ => destruct z end; apply IHline.
Qed.

Theorem read_is_meaning instance : success (read instance) = meaning instance.
Proof.
  unfold read, meaning. rewrite lines_spec. destruct (lines_of instance) as [|first rest]; [easy|].
  assert (E :
    forall fo lines, success (formula_read (each read_line lines (Reader (Some fo) None [])))
                               = clauses_in fo None (concat lines)).
  { intros. rewrite read_lines_spec, read_words_spec. now destruct (clauses_in _ _ _). }
  cbn [each hd tl]. unfold read_line at 1. cbn [declared no_lines]. rewrite short_header_spec.
  destruct (header first); [apply E | apply (E _ (first :: rest))].
Qed.
