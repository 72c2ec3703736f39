import { HttpClient, httpResource, provideHttpClient } from '@angular/common/http';
import { Component, InjectionToken, inject, input, provideZonelessChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterLink, RouterOutlet, type Routes, withComponentInputBinding } from '@angular/router';

interface Entry {
  title: string;
  paragraphs: string[];
}

@Component({
  selector: 'app-root',
  imports: [RouterLink, RouterOutlet],
  template: `
    <div class="faixa"><a routerLink="/">Clínica Aurora</a> · Especialidades · Unidades · Convênios</div>
    <div style="min-height: 400px"><router-outlet /></div>
    <div class="faixa">Atendimento de segunda a sexta, das 7h às 19h. Em caso de urgência, procure o pronto-socorro.</div>`,
})
class Root {
  session = inject(HttpClient)
    .get('/auth/session')
    .subscribe({ error: () => {} });
}

@Component({
  imports: [RouterLink],
  template: `<h2>Como podemos ajudar?</h2>
    @for (path of paths.value(); track path) { <p><a [routerLink]="path">{{ path.split('/').pop() }}</a></p> }`,
})
class Home {
  paths = httpResource<string[]>(() => '/api/links');
}

@Component({
  template: `
    @if (entry.isLoading()) {
      <svg width="48" height="48"><circle cx="24" cy="24" r="20" fill="none" stroke="#066" stroke-width="4" stroke-dasharray="90 40" /></svg>
    } @else if (entry.error()) {
      <p>Não foi possível carregar os dados.</p>
    } @else {
      <h2>{{ entry.value()!.title }}</h2><p>{{ entry.value()!.paragraphs.join(' ') }}</p>
    }`,
  styles:
    'svg { display: block; margin: 80px auto; animation: g 1s linear infinite } @keyframes g { to { rotate: 1turn } }',
})
class Speciality {
  id = input<string>();
  entry = httpResource<Entry>(() => `/api/especialidades/${this.id()}`);
}

@Component({ template: `<h2>{{ entry().title }}</h2><p>{{ entry().paragraphs.join(' ') }}</p>` })
class Branch {
  entry = input.required<Entry>();
}

@Component({ template: '<h2>Agendar consulta</h2>' })
class Booking {
  calendar = inject(new InjectionToken('never provided'));
}

@Component({
  template: `<label>CPF <input></label> <label>Senha <input type="password"></label> <button>Entrar</button>
    <p hidden role="alert">Ocorreu um erro. Tente novamente.</p>`,
})
class SignIn {}

const routes: Routes = [
  { path: '', component: Home },
  { path: 'especialidades/:id', component: Speciality },
  {
    path: 'unidades/:id',
    component: Branch,
    resolve: {
      entry: ({ params }: { params: { id: string } }) => inject(HttpClient).get(`/api/unidades/${params.id}`),
    },
  },
  { path: 'agendar', component: Booking },
  { path: 'entrar', component: SignIn },
  { path: 'exames', loadComponent: () => import('./results') },
];

bootstrapApplication(Root, {
  providers: [
    provideZonelessChangeDetection(),
    provideHttpClient(),
    provideRouter(routes, withComponentInputBinding()),
  ],
});
