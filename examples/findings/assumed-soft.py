def calls(solver):
    solver.add_soft_lit(1, 1)
    solver.add_hard([2, 1])
    solver.add_soft_lit(2, 1)
    solver.assume(1)
    solver.solve()
