import { Component } from '@angular/core';

@Component({ template: '<h2 id="lost-in-deployment">Resultados de exames</h2>' })
export default class Results {}
