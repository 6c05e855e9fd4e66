import re
from ply import lex, yacc

class Lexer(object):
    words = "select from".split()
    reserved = {word: word.upper() for word in words}
    reserved['und'] = 'AND'
    tokens = ('NAME', 'NUMBER', 'TEXT', 'MINUS', 'LESS', 'AT_MOST') + tuple(reserved.values())
    literals = [',', '!']
    states = (('remark', 'exclusive'),)

    letter = r'[^\W\d]'
    name = letter + r'(?P<rest> \w* )  # as in most languages'

    t_ignore = ' \t'
    t_ignore_LINE = r'\#.*'
    t_LESS = '<'
    t_AT_MOST = f'{t_LESS}='

    def t_MINUS(self, t):
        r'-'
        return t

    def t_NUMBER(self, t):
        r'-?\d{,9}\d'
        t.value = int(t.value)
        return t

    @lex.TOKEN(name)
    def t_NAME(self, t):
        if t.value.lower() in self.reserved:
            t.type = self.reserved[t.value.lower()]
        elif t.value == 'Nil': t.type = 'NUMBER'
        return t

    def t_string(self, t):
        r"""'[^']*'"""
        t.type = 'TEXT'; return t

    def t_ANY_open(self, t):
        r'{'
        self.depth += 1
        t.lexer.begin('remark')

    def t_remark_close(self, t):
        r'}'
        self.depth -= 1
        if self.depth == 0:
            t.lexer.begin('INITIAL')

    def t_remark_error(self, t):
        t.lexer.skip(1)

    def t_newline(self, t):
        r'\n+'
        t.lexer.lineno += len(t.value)

    def t_error(self, t):
        print "illegal character", t.value[0]

class Parser:
    tokens = Lexer.tokens
    precedence = [('left', 'AND'), ('nonassoc', 'LESS', 'AT_MOST'), ('left', 'MINUS')]

    def p_values(self, p):
        '''values : values ',' value
                  | value'''
        p[0] = p[1:]

    def p_query(self, p):
        'query : SELECT values FROM NAME'

    def p_value(self, p):
        """value : value AND value
                 | value LESS value
                 | value AT_MOST value
                 | value MINUS value
                 | value '!'
           value : NAME
                 | NUMBER
                 | TEXT
        """

    def __init__(self):
        self.parser = yacc.yacc(module=self, start='query')
